import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import { type DownloadOptions, download, downloadRecords, loadMarket } from '../../src';
import { run } from '../../src/app/commands/download';
import { fetchBytes } from '../../src/files/fetch-bytes';
import { scratchFolders } from './files';
import { cboeIndex, PATHS, served, startPublishers } from './publishers';

const folderOf = scratchFolders();
const { mirror, asked, answers } = await startPublishers();
const into = (dir: string, options: DownloadOptions = {}) => download({ dir, backOff: 0.001, ...options, mirror });
const textIn = (dir: string, file: string) => readFileSync(join(dir, file), 'utf8');
const timesAsked = (path: string) => asked.filter((each) => each === path).length;

const status =
  (code: number, headers = {}) =>
  (response: ServerResponse) =>
    response.writeHead(code, headers).end();
const body = (content: string | Buffer) => (response: ServerResponse) => response.end(content);
const cutOff = (response: ServerResponse) =>
  response.writeHead(200, { 'content-length': 1e6 }).write(cboeIndex('vix'), () => response.destroy());

describe('download', () => {
  test('fills a folder that loadMarket reads, and records each file', async () => {
    const dir = join(folderOf(), 'new');
    const saved = await into(dir);
    const market = await loadMarket({ dir });
    expect(market).toMatchObject({
      warnings: [],
      series: { prices: served('prices'), rate: served('rate'), vix1y: served('vix1y') },
    });
    expect(readdirSync(dir).sort()).toEqual(['downloads.json', ...saved.map(({ file }) => file).sort()]);
    expect(downloadRecords(dir)).toHaveLength(9);
    expect(downloadRecords(dir)).toContainEqual({
      file: 'dtb3.csv',
      publisher: 'FRED',
      url: mirror + PATHS.dtb3,
      date: expect.stringMatching(/^\d{4}-.*Z$/),
      sha256: createHash('sha256').update(textIn(dir, 'dtb3.csv')).digest('hex'),
      from: '2019-01-02',
      to: '2019-12-31',
    });
  });

  test('follows a redirect', async () => {
    answers.set(PATHS.vix, [status(307, { location: `/moved${PATHS.vix}` })]);
    expect(await into(folderOf())).toHaveLength(9);
    expect(timesAsked(`/moved${PATHS.vix}`)).toBe(1);
  });

  test('tries again after a 429, a 5xx and a broken connection, waiting longer each time', async () => {
    answers.set(PATHS.vix, [status(429), status(503), cutOff]);
    const messages: string[] = [];
    await into(folderOf(), { onProgress: (message) => messages.push(message) });
    expect(messages.join().match(/(?<=again in )\S+/g)).toEqual(['0.001', '0.002', '0.004']);
  });

  test('waits as long as the server asks', async () => {
    answers.set(PATHS.vix, [status(429, { 'retry-after': '1' })]);
    const onProgress = vi.fn();
    await into(folderOf(), { onProgress });
    expect(onProgress).toHaveBeenCalledWith('  vix.csv: The server answered 429. Trying again in 1 s.');
  });

  test('gives up on a server that stalls', async () => {
    answers.set(
      PATHS.vix,
      Array(4).fill((response: ServerResponse) => response.write('DATE')),
    );
    await expect(into(folderOf(), { timeout: 0.2 })).rejects.toThrow(/vix.csv from .*timed out after 0.2 s/);
    expect(timesAsked(PATHS.vix)).toBe(2);
  });

  test('does not wait out the time limit on a server that sends nothing', async () => {
    answers.set(PATHS.dtb3, [() => {}]);
    const patience = { timeout: 600, silence: 0.05, backOff: 1, hasOtherSource: true };
    await expect(fetchBytes(mirror + PATHS.dtb3, patience, () => {})).rejects.toThrow(/sent nothing/);
    expect(timesAsked(PATHS.dtb3)).toBe(1);
  });

  test('names itself', async () => {
    answers.set(PATHS.vix, [(response) => response.end(response.req.headers['user-agent'])]);
    const bytes = await fetchBytes(mirror + PATHS.vix, { timeout: 60, silence: 60, backOff: 1 }, () => {});
    expect(String(bytes)).toMatch(/^garch-vix\/\d/);
  });

  test('takes the bill rate from the Federal Reserve Board if FRED fails', async () => {
    const { dates, values } = served('rate');
    const day = (date, value, state = 'A') =>
      `<frb:Obs OBS_STATUS="${state}" OBS_VALUE="${value}" TIME_PERIOD="${date}" />`;
    const series = (name, days) => `<kf:Series FREQ="9" SERIES_NAME="${name}">${days.join('\n')}</kf:Series>`;
    const other = (name) => series(name, Array(3000).fill(day('2019-01-02', 7)));
    const bills = series('RIFSGFSM03_N.B', [
      day('2019-01-01', -9999, 'ND'),
      ...dates.map((date, at) => day(date, values[at])),
    ]);
    const xml = strToU8(other('RIFSGFSM03_N.M') + bills + other('RIFSGFSM06_N.B'));
    for (const level of [0, 6] as const) {
      answers.set(PATHS.dtb3, [body('<!doctype html><p>Are you a robot?')]);
      answers.set(PATHS.board, [
        body(Buffer.from(zipSync({ 'H15_struct.xml': strToU8('<a/>'), 'H15_data.xml': xml }, { level }))),
      ]);
      const dir = folderOf();
      expect(await into(dir)).toContainEqual(
        expect.objectContaining({ file: 'dtb3.csv', publisher: 'Federal Reserve Board' }),
      );
      expect((await loadMarket({ dir })).series.rate).toEqual({ dates, values });
    }
  });

  test('with no rate from either, leaves a folder that loads and says what is missing', async () => {
    const dir = folderOf();
    answers.set(PATHS.dtb3, [status(403)]);
    answers.set(PATHS.board, [body('no zip')]);
    await expect(into(dir)).rejects.toThrow(/1 of 9 .*fredgraph.*Output.aspx.*lacks dtb3.csv/s);
    const { simulated, rates, warnings } = await loadMarket({ dir });
    expect([simulated, rates[0], warnings.map(({ code }) => code)]).toEqual([false, 0, ['unreadable']]);
    expect((await loadMarket({ dir, rate: 2 })).warnings).toEqual([]);
  });

  test('joins the VIX futures on request, and loses none that Cboe withdraws', async () => {
    const dir = folderOf();
    const current = '/data/us/futures/market_statistics/historical_data/VX/VX_2023-01-18.csv';
    const contract = (date, price) => [body(`Trade Date,Futures,Settle\n${date},F,${price}\n`)];
    answers.set('/resources/futures/archive/volume-and-price/CFE_F12_VX.csv', contract('12/01/2011', 28.5));
    for (const price of [23.5, 24]) {
      answers.set(current, contract('2022-12-01', price));
      await into(dir, { futures: true });
    }
    expect(textIn(dir, 'vix_futures.csv')).toBe(
      'date,expiry,settle\n2011-12-01,2012-01-18,28.5\n2022-12-01,2023-01-18,24\n',
    );
  });

  test.each([
    ['a 404', [status(404)], /answered 404/],
    ['a lasting 500', Array(4).fill(status(500)), /answered 500/],
    ['a request to come back in an hour', [status(429, { 'retry-after': '3600' })], /wait of 3600 s/],
    ['a connection that always breaks', Array(4).fill(cutOff), /connection failed/],
    ['endless redirects', Array(21).fill(status(302, { location: PATHS.vix })), /redirect/],
    ['an HTML page', [body('<!doctype html><p>Are you a robot?')], /HTML page/],
    ['an empty file', [body('')], /empty/],
    ['a stub', [body(cboeIndex('vix', '2019-12-20'))], /only 7 days/],
    ['a history that ends too soon', [body(cboeIndex('vix', '2019-01-01', '2019-06-28'))], /ends on 2019-06-28/],
    ['a huge file', [body(Buffer.alloc(2 ** 25 + 1))], /limit of 32 MB/],
  ])('loses nothing to %s', async (_, failures, message) => {
    const dir = folderOf();
    await into(dir);
    const state = () => [
      readdirSync(dir),
      textIn(dir, 'vix.csv'),
      downloadRecords(dir).find(({ file }) => file === 'vix.csv'),
    ];
    const before = state();
    answers.set(PATHS.vix, [...failures]);
    await expect(into(dir)).rejects.toThrow(
      new RegExp(`1 of 9 downloads failed.*vix.csv from .*${message.source}`, 's'),
    );
    expect(state()).toEqual(before);
    expect(timesAsked(PATHS.vix)).toBe(1 + failures.length);
  });

  test('does without the probabilities, and says so', async () => {
    answers.set(PATHS.mpd, [status(403)]);
    const onProgress = vi.fn();
    expect(await into(folderOf(), { onProgress })).toHaveLength(8);
    expect(onProgress).toHaveBeenCalledWith(expect.stringMatching(/mpd_stats.csv: left out.*403/));
  });

  test("keeps the user's own files, and a download that reached further back", async () => {
    const dir = folderOf({ 'spx.csv': 'mine', 'spx.csv.bak': 'older', 'DTB3.xlsx': 'a workbook' });
    answers.set(PATHS.vix, [body(cboeIndex('vix', '2018-01-01'))]);
    await into(dir);
    await into(dir);
    const kept = readdirSync(dir).filter((file) => file.endsWith('.bak'));
    expect(Object.fromEntries(kept.map((file) => [file, textIn(dir, file)]))).toEqual({
      'DTB3.xlsx.bak': 'a workbook',
      'spx.csv.2.bak': 'mine',
      'spx.csv.bak': 'older',
      'vix.csv.bak': cboeIndex('vix', '2018-01-01'),
    });
    expect((await loadMarket({ dir })).to).toBe('2019-12-31');
  });

  test('asks for nothing when the folder cannot be used', async () => {
    await expect(into(join(folderOf({ taken: '' }), 'taken'))).rejects.toThrow(/cannot go in/);
    expect(asked).toEqual([]);
  });

  test('as a command, points to the terms and reports each file', async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    await run({ data: folderOf(), mirror });
    const lines = log.mock.calls.flat();
    log.mockRestore();
    expect(lines[0]).toMatch(/terms of use/);
    expect(lines).toContain('  spx.csv: 2019-01-02 to 2019-12-31, from Cboe.');
  });
});

describe('downloadRecords', () => {
  const sha256 = '2d711642b726b04401627ca9fbac32f5c8530fb1903cc4db02258717921a4881';
  const record = {
    file: 'vix.csv',
    publisher: 'Cboe',
    url: 'u',
    date: '2026-01-05T10:00:00.000Z',
    sha256,
    from: '1990-01-02',
    to: '2026-01-02',
  };

  test('opens version 1, and vouches for no file that has changed', () => {
    const dir = folderOf({ 'vix.csv': 'x', 'downloads.json': JSON.stringify({ version: 1, files: [record] }) });
    expect(downloadRecords(dir)).toEqual([record]);
    writeFileSync(join(dir, 'vix.csv'), 'y');
    expect([downloadRecords(dir), downloadRecords(folderOf())]).toEqual([[], []]);
  });

  test('refuses a record that is damaged or newer', () => {
    expect(() => downloadRecords(folderOf({ 'downloads.json': '{' }))).toThrow(/not a readable record/);
    expect(() => downloadRecords(folderOf({ 'downloads.json': '{"version":2}' }))).toThrow(/newer garch-vix/);
  });
});
