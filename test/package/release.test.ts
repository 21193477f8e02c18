// The two promises, checked against each release in the git history. The slow part is npm run test:release.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as library from '../../dist';
import * as replicate from '../../dist/replicate';
import { allMetadata, readNotebook } from '../../src/app/notebook/ipynb';
import { NOTEBOOK_FOLDER, PACKAGE_ROOT } from '../../src/app/package';
import { cli, scratch, write } from '../app/support';
import releases from '../fixtures/releases.json';
import { dataDir } from '../support/data';
import { optionLists } from './option-lists.mjs';

const git = (...args) => execFileSync('git', args, { cwd: PACKAGE_ROOT, encoding: 'utf8', maxBuffer: 2 ** 26 });

const fixture = (name) => join(PACKAGE_ROOT, 'test', 'fixtures', name);

describe.each(releases)('release $commit', (release) => {
  const { commit, names, replicateNames, flags, savedFit, options, calibration, settings } = release;

  it('has all its names', () => {
    expect(names.filter((name) => !(name in library))).toEqual([]);
    expect(replicateNames.filter((name) => !(name in replicate))).toEqual([]);
  });

  it.each(Object.keys(flags))('has all its flags of %s', async (command) => {
    const { stdout } = await cli([command, '--help'], scratch());
    expect(flags[command].filter((flag) => !stdout.includes(flag))).toEqual([]);
  });

  it.runIf(options)('has all the options of its functions', async () => {
    const today = await optionLists(library, replicate);
    for (const [name, list] of Object.entries(options)) expect(today[name], name).toEqual(expect.arrayContaining(list));
  });

  it.runIf(settings)('has all the names that --set took, in the same notebooks', () => {
    for (const [file, paths] of Object.entries(settings)) {
      const today = allMetadata(readNotebook(join(NOTEBOOK_FOLDER, file))).find((output) => output.settings).settings;
      for (const path of paths) expect(today, file).toHaveProperty(path);
    }
  });

  it.runIf(calibration)('has its stored calibration give the same prices', () => {
    const { model, call, prices } = JSON.parse(readFileSync(fixture(calibration), 'utf8'));
    const today = library.priceOptions(model, call).map(({ price }) => price);
    expect(today).toEqual(prices.map((price) => expect.closeTo(price, 8)));
  });

  it('has its saved fit open whole, and give its last VIX on longer data', async () => {
    const path = fixture(savedFit);
    const stored = JSON.parse(readFileSync(path, 'utf8'));
    expect(library.loadFit(path)).toMatchObject(stored);
    const load = async (to) =>
      JSON.parse(
        (await cli(['fit', '--load', path, '--from', stored.sample.from, '--to', to, '--json'], scratch())).stdout,
      );
    const [same, longer] = [await load(stored.sample.to), await load('2023-12-29')];
    expect(same.lastImpliedVix.vix).toBeCloseTo(stored.lastImpliedVix.vix, 8);
    expect(longer.initial).toEqual(same.initial);
  });

  describe.runIf(process.env.MODE === 'release')('has its notebooks', () => {
    const folder = scratch();
    const notebooks = () =>
      git('ls-tree', '--name-only', commit, 'notebooks/')
        .trim()
        .split('\n')
        .map((file) =>
          write(join(folder, file), git('show', `${commit}:${file}`).replaceAll("'../dist", "'garch-vix")),
        );
    const stored = (files, type) => files.flatMap((file) => readFileSync(file, 'utf8').split(`"${type}": `).slice(1));
    const tables = (out) => readdirSync(join(folder, out, 'tables')).filter((name) => /^\d.*\.csv$/.test(name));
    const TABLE = 'application/vnd.garch-vix.table.v1+json';

    it('export their stored tables and figures', async () => {
      const files = notebooks();
      expect(await cli(['report', ...files, '--no-execute', '--out', 'stored'], folder)).toMatchObject({ status: 0 });
      expect(tables('stored')).toHaveLength(stored(files, TABLE).length);
      const pictures = stored(files, 'image/png').filter((rest) => rest.startsWith('"'));
      expect(readdirSync(join(folder, 'stored', 'figures'))).toHaveLength(pictures.length);
    });

    it('run', { timeout: 900_000 }, async () => {
      const files = notebooks();
      const { status, stderr } = await cli(['report', ...files, '--out', 'fresh'], folder, { GARCH_VIX_DATA: dataDir });
      expect(status, stderr).toBe(0);
      if (dataDir) expect(tables('fresh').length).toBeGreaterThanOrEqual(stored(files, TABLE).length);
    });
  });
});
