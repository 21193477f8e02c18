// The download is tried only against a server on loopback.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { chooseData } from '../../src/app/notebook/data';
import { NOTEBOOK_FOLDER } from '../../src/app/package';
import { cli, code, notebookOf, scratch, writeNotebook } from './support';

const question = vi.hoisted(() => vi.fn());
vi.mock('node:readline/promises', () => ({ createInterface: () => ({ question, on() {}, close() {} }) }));

const days = Array.from({ length: 400 }, (_, day) => new Date(Date.UTC(2015, 0, 2 + day)))
  .filter((date) => date.getUTCDay() % 6 !== 0)
  .map((date, at) => `${date.toISOString().slice(0, 10)},${(15 + Math.sin(at * at) / 10).toFixed(3)}`);
const requests: unknown[] = [];
let refused: RegExp | undefined;
const server = createServer((request, response) => {
  requests.push(request.url);
  if (refused?.test(request.url)) response.statusCode = 404;
  response.end(`Date,Close\n${days.join('\n')}\n`);
});
let mirror: string;
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  mirror = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});
afterAll(() => void server.close());

it('downloads when asked to, and the report says where each file came from', async () => {
  const folder = scratch();
  const cell = "import { loadMarket, show } from 'garch-vix'; show(await loadMarket())";
  writeNotebook(join(folder, 'study.ipynb'), code(cell));
  expect(await cli(['report', '--download'], folder, { GARCH_VIX_MIRROR: mirror })).toMatchObject({ status: 0 });
  expect(readFileSync(join(folder, 'report', 'report.html'), 'utf8')).toMatch(
    /spx\.csv, downloaded on \d{4}-\d\d-\d\d from http:\/\/127\.0\.0\.1/,
  );
});

it.each([
  [/DTB3|H15/, /lacks dtb3.csv, so the risk-free rate is taken as 0/, false],
  [/SPX/, /lacks spx.csv/, true],
])(
  'still reports after a download in which %s fails, and says what is missing',
  async (failing, message, simulated) => {
    const folder = scratch();
    const cell = "import { loadMarket } from 'garch-vix'; console.log('simulated', (await loadMarket()).simulated)";
    writeNotebook(join(folder, 'study.ipynb'), code(cell));
    refused = failing;
    for (const flags of [['--download'], []]) {
      const { status, stderr } = await cli(['report', '--all-outputs', ...flags], folder, { GARCH_VIX_MIRROR: mirror });
      expect([status, stderr]).toEqual([0, expect.stringMatching(message)]);
      expect(readFileSync(join(folder, 'report', 'report.html'), 'utf8')).toContain(`simulated ${simulated}`);
    }
    refused = undefined;
  },
);

describe('with no market data', () => {
  const builtIn = [{ name: 'any', path: join(NOTEBOOK_FOLDER, 'any.ipynb'), notebook: notebookOf() }];
  const atTerminal = (isTTY: boolean) => {
    for (const stream of [process.stdin, process.stdout]) Object.assign(stream, { isTTY });
  };
  beforeEach(() => {
    const before = process.cwd();
    process.chdir(scratch());
    vi.stubEnv('GARCH_VIX_MIRROR', mirror).stubEnv('GARCH_VIX_DATA', undefined).stubEnv('CI', undefined);
    vi.spyOn(console, 'log').mockReturnValue();
    question.mockReset();
    requests.length = 0;
    return () => {
      atTerminal(false);
      process.chdir(before);
    };
  });

  it('neither asks nor downloads away from a terminal', async () => {
    atTerminal(false);
    expect(await chooseData(builtIn, {})).toBeUndefined();
    expect([question.mock.calls, requests]).toEqual([[], []]);
  });

  it('offers the download once, and takes Enter for no', async () => {
    atTerminal(true);
    question.mockResolvedValue('');
    expect([await chooseData(builtIn, {}), await chooseData(builtIn, {})]).toEqual([undefined, undefined]);
    expect([question.mock.calls.length, requests]).toEqual([1, []]);
  });

  it('downloads on a yes', async () => {
    atTerminal(true);
    question.mockResolvedValue('y');
    expect(await chooseData(builtIn, {})).toBe(join(process.cwd(), 'data'));
  });
});
