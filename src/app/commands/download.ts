import { download } from '../../files/download';
import { numberIn, text } from './flags';

export const options = { data: text, mirror: text, timeout: text } as const;

export const usage = `Usage: garch-vix download [options]

Gets the S&P 500 and the VIX indices from Cboe, the bill rate from FRED, and option-implied probabilities from the
Minneapolis Fed. Their terms of use apply. A download that fails leaves the file that you had.

  --data DIR         where the files go (default: data)
  --timeout SECONDS  how long one attempt at one file may take (default: 60)
  --mirror URL       ask this server instead of the publishers (default: $GARCH_VIX_MIRROR)`;

export async function run({ data, mirror, timeout }: Partial<Record<keyof typeof options, string>>): Promise<void> {
  const seconds = timeout === undefined ? undefined : numberIn('timeout', timeout);
  await download({ dir: data, mirror, timeout: seconds, onProgress: console.log });
  const named = process.env.GARCH_VIX_DATA;
  if (named && data === undefined) console.log(`GARCH_VIX_DATA names ${named}. Unset it to use these files.`);
}
