import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { type DiffusionFit, fitDiffusion } from '../../src/core/diffusion';
import type { Market } from '../../src/core/market';
import {
  atPrintedEstimates,
  diffusionEstimates,
  loadShanghai,
  premiumSigns,
  printedErrorsCheck,
  shanghaiStatistics,
} from '../../src/papers';
import { withFirstDay } from '../../src/papers/wu-zhou/sample';
import { dataDir, describeWithData } from '../support/data';

const window = { from: '2015-02-09', to: '2016-02-05' };

describe('loadShanghai', () => {
  const dir = mkdtempSync(join(tmpdir(), 'shanghai-'));
  let said: string[];
  beforeEach(() => {
    said = [];
    vi.spyOn(console, 'log').mockImplementation((text) => said.push(text));
    vi.spyOn(process, 'cwd').mockReturnValue(dir);
    vi.stubEnv('GARCH_VIX_DATA', '');
  });
  afterEach(() => {
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
  });
  afterAll(() => rmSync(dir, { recursive: true }));

  it('gives a labelled stand-in when there is no data at all, which is not scored', async () => {
    const market = (await loadShanghai(window)) as Market;
    const fit = fitDiffusion(market, { daysPerYear: 240 });
    expect(said.join()).toMatch(/simulated/);
    expect(fit.converged).toBe(true);
    for (const table of [shanghaiStatistics(market), diffusionEstimates(fit)]) {
      expect([table.simulated, table.score]).toEqual([true, undefined]);
    }
    expect(printedErrorsCheck(fit)).toEqual([]);
  });

  it('says which file a data folder lacks, and gives nothing', async () => {
    writeFileSync(join(dir, 'etf50.csv'), 'date,close\n2015-02-09,2.3\n2015-02-10,2.4\n');
    expect(await loadShanghai(window, { dir })).toBeUndefined();
    expect(said.join()).toMatch(/Put ivix.csv .* in the data folder/);
  });
});

describeWithData('Wu and Zhou’s sample', () => {
  let fit: DiffusionFit;
  beforeAll(async () => {
    fit = fitDiffusion((await loadShanghai(window, { dir: dataDir })) as Market, { daysPerYear: 240 });
  });

  it('reaches the printed maximum once the first day is inferred', () => {
    const whole = withFirstDay(fit.market);
    expect(whole?.index).toBeCloseTo(28.63, 2);
    expect(fitDiffusion(whole?.market as Market, fit.spec).logLik).toBeCloseTo(856.78, 2);
  });

  it('leaves only standard errors unexplained', () => {
    expect(shanghaiStatistics(fit.market).score).toMatchObject({ reproduced: 11, explained: 5, unexplained: 0 });
    const { score, standardErrors } = diffusionEstimates(fit);
    expect(score).toMatchObject({ reproduced: 10, explained: 2, unexplained: 5 });
    const unexplained = standardErrors.rows
      .flatMap(({ cells }) => cells)
      .filter(({ verdict }) => verdict === 'unexplained');
    expect(unexplained.map(({ text }) => text)).toEqual(['0.8456', '6.2433', '0.0729', '0.2481', '0.0075']);
  });

  it('has a likelihood far flatter than those errors say', () => {
    expect(printedErrorsCheck(fit)[0].rows.map(({ cells }) => (cells[3].value as number) < 0.2)).toEqual([
      true,
      true,
      true,
    ]);
  });

  it('has a premium that is negative on 68 days of 243 at the printed estimates', () => {
    const { cells } = premiumSigns({ Printed: atPrintedEstimates(fit) }).rows[0];
    expect([cells[2].value, cells[3].value]).toEqual([68, 243]);
  });
});
