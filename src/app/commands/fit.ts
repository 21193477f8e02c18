import { existsSync } from 'node:fs';
import { evaluate, type Result } from '../../core/estimate/evaluate';
import { type FitOptions, fit, isFit } from '../../core/estimate/fit';
import type { Initial } from '../../core/estimate/spec';
import { InputError } from '../../core/input';
import { INDEX_NAMES, type IndexName, isMarket, type Market } from '../../core/market/market';
import { marketPart } from '../../core/market/slice';
import { MODEL_NAMES } from '../../core/models';
import { COMPONENTS, type ComponentOption } from '../../core/models/components';
import { loadFit, saveFit } from '../../files';
import { fitJson, type SavedFit } from '../../files/saved-fit';
import { notice } from '../../present/notice';
import { show } from '../../present/show';
import { DATA_FLAGS, dataNamed } from './fit-data';
import { checkLoadAlone, MODEL_FLAGS, modelOptions } from './fit-model';
import { RISK_FLAGS, riskLines, riskOf } from './fit-risk';
import { text } from './flags';

export const options = {
  ...DATA_FLAGS,
  ...MODEL_FLAGS,
  ...RISK_FLAGS,
  save: text,
  load: text,
  json: { type: 'boolean' },
} as const;

const valuesOf = (option: ComponentOption): string => Object.keys(COMPONENTS[option]).join(', ');

export const usage = `Usage: garch-vix fit --prices FILE --vix FILE --model NAME [options]

Fits a model to daily data in CSV, text or Excel files, as they were downloaded.

Data
  --prices FILE             closing prices
  --vix FILE                a one-month volatility index, in points; also --vix9d, --vix3m, --vix6m, --vix1y
  --rate FILE or NUMBER     the risk-free rate, in percent a year: daily, monthly or a constant (default: 0)
  --returns FILE            returns, instead of prices; with dates they join an index and a rate
  --return-kind NAME        log, simple, gross (default: what the heading says, else log)
  --return-unit NAME        fraction, percent, basis-points (default: what their size says)
  --rate-unit NAME          percent, fraction, basis-points; percent-a-day, fraction-a-month and the like
  --dir DIR                 a data folder (default with no files: $GARCH_VIX_DATA, data/, a simulated market)
  --from, --to DATE         the window, as 2015-01-02
  --calendar NAME           trading, weekdays

For an ambiguous file. Each applies to all files, or to one with a prefix, as in --column vix:LOW
  --column NAME             the heading of the values, or their column's number
  --date-order ORDER        mdy, dmy, ymd
  --date-origin NAME        for dates that are numbers: excel, r, sas, stata, matlab, unix, ...
  --time-zone NAME          the market's, for times in UTC: Europe/Berlin
  --decimal MARK            . or ,
  --sheet NAME              the sheet of a workbook
  --where HEADING=TEXT      the rows to keep

Model (the default comes first)
  --model NAME              ${MODEL_NAMES.join(', ')}; required
  --data NAME               both, returns, vix; returns if no index is given
  --vix-weight SHARE        0.5
  --measure NAME            ${valuesOf('measure')}
  --variance-path NAME      physical, separate, risk-neutral
  --maturities LIST         vix; or a list, with trading days if you like: vix=22,vix3m
  --vix-scale NAME          level, squared, log
  --vix-errors NAME         ${valuesOf('vixErrors')}
  --days-per-year N         252, or 365 if the market never closes
  --mean NAME               ${valuesOf('mean')}
  --shocks NAME             ${valuesOf('shocks')}
  --start NAME=VALUE,...    search locally, from here
  --fixed NAME=VALUE,...    hold these parameters
  --bounds NAME=LOW:HIGH    inf is no bound, and an empty side keeps the model's own
  --initial h=VALUE,q=VALUE the first day's variance and its long-run part
  --ordered-components B    true, false
  --max-iterations N        4000

Risk after the last day. Each of the others implies --risk
  --risk                    print tomorrow's volatility, the value at risk and the expected shortfall
  --risk-level SHARE        0.01, the probability of a greater loss
  --risk-days N             1; more are simulated
  --risk-shocks NAME        model, historical

Output
  --json                    print JSON instead of a summary
  --save FILE               save the fit as JSON
  --load FILE               run a saved fit through the data, instead of fitting

The exit status is 2 if the search did not converge.`;

type Values = Record<string, unknown> & { save?: string; load?: string; json?: boolean };

/** Unless told otherwise, fit what was supplied: another index if there is no VIX, and returns if there is none. */
function defaultsFor(values: Values, given: Partial<FitOptions>): Partial<FitOptions> {
  const indices = INDEX_NAMES.filter((name) => values[name] !== undefined);
  if ((values.prices ?? values.returns) === undefined || indices.includes('vix') || given.maturities) return {};
  return indices.length > 0 ? { maturities: indices } : { data: 'returns' };
}

/** A file that does not record its first day's states: they follow from its sample, if the data begins with that. */
function initialFor({ spec, params, sample }: SavedFit, data: Market | number[]): Initial | undefined {
  const days = isMarket(data) ? data.returns.length : data.length;
  if (days < sample.days || (isMarket(data) ? data.from : undefined) !== sample.from) return undefined;
  const fitted = isMarket(data) ? marketPart(data, 0, sample.days) : data.slice(0, sample.days);
  return evaluate(fitted, { ...spec, params, data: 'returns' }).initial;
}

function applied(path: string, data: Market | number[]): { result: Result; note: string } {
  const saved = loadFit(path);
  const { spec, params, sample, initial = initialFor(saved, data) } = saved;
  // Prices alone are enough to compute the model's index.
  const hasIndex = isMarket(data) && INDEX_NAMES.some((name) => data.series[name]);
  const result = evaluate(data, { ...spec, params, initial, ...(!hasIndex && { data: 'returns' }) });
  const origin = `${sample.days} ${sample.simulated ? 'simulated ' : ''}returns${sample.to ? ` up to ${sample.to}` : ''}`;
  return { result, note: `The parameters are those of ${path}, from ${origin}. They were not estimated again.` };
}

function lastClose({ market, impliedVix }: Result): string {
  const sentences = Object.entries(impliedVix).map(([name, path]) => {
    const quote = market?.indices[name as IndexName]?.at(-1)?.toFixed(2);
    return `On ${market?.to ?? 'the last day'} the model's ${name} is ${path.at(-1)?.toFixed(2)}${quote ? ` and the market's ${quote}` : ''}.`;
  });
  return sentences.join(' ');
}

export async function run(values: Values): Promise<void> {
  const given = modelOptions(values);
  checkLoadAlone(values, given);
  if (given.data && !/^(?:both|returns|vix)$/.test(given.data) && existsSync(given.data)) {
    throw new InputError('Here --data says what to fit: both, returns or vix. Name a data folder with --dir.');
  }
  const { data, reading } = await dataNamed(values);
  const { result, note } =
    values.load === undefined
      ? {
          result: fit(data, {
            ...defaultsFor(values, given),
            ...given,
            ...(reading?.unit && { unit: reading.unit }),
          } as FitOptions),
          note: '',
        }
      : applied(values.load, data);

  result.warnings.push(...(reading?.warnings ?? []));
  const risk = riskOf(result, values);

  if (values.json) {
    console.log(risk ? JSON.stringify({ ...JSON.parse(fitJson(result)), risk }, null, 2) : fitJson(result));
    for (const line of (isMarket(data) ? data : reading)?.notes ?? []) console.error(line);
  } else {
    const noRate = isMarket(data) && !data.series.rate && result.spec.mean === 'duan';
    const notes = [
      ...(reading?.notes ?? []),
      lastClose(result),
      ...(risk ? riskLines(result, risk) : []),
      note,
      noRate ? 'No --rate was given, so the risk-free rate is 0.' : '',
    ].filter(Boolean);
    show(...(isMarket(data) ? [data] : []), result, ...notes.map((line) => notice(line)));
  }
  if (values.save !== undefined) saveFit(result, values.save);
  if (isFit(result) && !result.converged) process.exitCode = 2;
}
