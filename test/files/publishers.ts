// A server on loopback that stands in for the publishers, with simulated data in their layouts.
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeEach } from 'vitest';
import { INDEX_NAMES } from '../../src/core/market/market';
import { between, csvOf, monthFirst, simulated } from './files';

export const served = (name: keyof typeof simulated, from = '2019-01-01', to = '2019-12-31') =>
  between(simulated[name], from, to);

const CBOE = '/api/global/us_indices/daily_prices';
export const PATHS = {
  spx: `${CBOE}/SPX_History.csv`,
  vix: `${CBOE}/VIX_History.csv`,
  dtb3: '/graph/fredgraph.csv?id=DTB3',
  board: '/datadownload/Output.aspx?rel=H15&filetype=zip',
  mpd: '/-/media/files/banking/mpd/mpd_stats.csv',
};

export const cboeIndex = (...window: Parameters<typeof served>) =>
  csvOf(
    served(...window),
    'DATE,OPEN,HIGH,LOW,CLOSE',
    (date, value) => `${monthFirst(date)},1.000000,2.000000,1.000000,${value.toFixed(6)}`,
  );

const BODIES: Record<string, string> = {
  ...Object.fromEntries(INDEX_NAMES.map((name) => [`${CBOE}/${name.toUpperCase()}_History.csv`, cboeIndex(name)])),
  [`${CBOE}/SKEW_History.csv`]: csvOf(
    served('vix'),
    'DATE,SKEW',
    (date, value) => `${monthFirst(date)},${100 + value}`,
  ),
  [PATHS.spx]: csvOf(served('prices'), 'DATE,SPX', (date, value) => `${monthFirst(date)},${value.toFixed(6)}`),
  [PATHS.dtb3]: csvOf(served('rate'), 'observation_date,DTB3\n2019-01-01,'),
  [PATHS.mpd]: csvOf(served('vix'), '"A title."\n""\n"market","idt","mu","prDec"', (date, value) =>
    ['sp6m', 'yen'].map((market, at) => `"${market}","${monthFirst(date)}",0.01,${(value + at) / 200}`).join('\n'),
  ),
};

type Answer = (response: ServerResponse) => unknown;

export async function startPublishers() {
  const asked: string[] = [];
  /** By path: answers to give in turn, before the file itself. */
  const answers = new Map<string, Answer[]>();
  const server = createServer(({ url = '' }, response) => {
    asked.push(url);
    const answer = answers.get(url)?.shift();
    const body = BODIES[url.replace('/moved', '')];
    if (answer) answer(response);
    else response.writeHead(body ? 200 : 404).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  beforeEach(() => {
    asked.length = 0;
    answers.clear();
  });
  afterAll(() => void server.close().closeAllConnections());
  return { mirror: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, asked, answers };
}
