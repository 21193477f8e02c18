import { download } from '../../files/download';
import { numberIn, text } from './flags';

export const options = { data: text, mirror: text, timeout: text, futures: { type: 'boolean' } } as const;

export const usage = `Usage: garch-vix download [options]

Gets the S&P 500, the VIX and SKEW from Cboe, the bill rate from FRED or else the Federal Reserve Board, and
option-implied probabilities from the Minneapolis Fed. Their terms of use apply. A download that fails leaves the
file that you had.

  --data DIR         where the files go (default: data)
  --futures          also get the VIX futures, a request for each month since 2004
  --timeout SECONDS  how long one attempt at one file may take (default: 60); a silent server gets 10
  --mirror URL       ask this server instead of the publishers (default: $GARCH_VIX_MIRROR)`;

type Values = { data?: string; mirror?: string; timeout?: string; futures?: boolean };

export async function run({ data, mirror, timeout, futures }: Values): Promise<void> {
  const seconds = timeout === undefined ? undefined : numberIn('timeout', timeout);
  await download({ dir: data, mirror, timeout: seconds, futures, onProgress: console.log });
  const named = process.env.GARCH_VIX_DATA;
  if (named && data === undefined) console.log(`GARCH_VIX_DATA names ${named}. Unset it to use these files.`);
}
