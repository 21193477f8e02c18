import { NOT_CONVERGED_MARK, NOT_CONVERGED_NOTE } from '../../present/fit-table';
import { formatted } from '../../present/format';
import { type Notice, notice } from '../../present/notice';
import { type Table, table } from '../../present/table';
import { type Fits, marketOf } from '../fits';
import { isPaperSample, mapValues, published } from '../published';
import { errorsOf } from '../summary';

interface Errors {
  meanError: number;
  rmse: number;
  converged: boolean;
}

/** Half of the overestimate that the thesis reports, in index points. */
const LARGE_BIAS = 0.5;

const addedError = (one: Errors, several: Errors): number => several.rmse - one.rmse;

const CLAIMS = [
  {
    text: 'overestimates the VIX',
    measure: 'mean error',
    models: ['GARCH', 'EGARCH'],
    value: (_: Errors, several: Errors): number => several.meanError,
    holds: (value: number): boolean => value < -LARGE_BIAS,
  },
  {
    text: 'fits worse',
    measure: 'change in RMSE',
    models: ['GARCH', 'EGARCH'],
    value: addedError,
    holds: (value: number): boolean => value > 0,
  },
  {
    text: 'fits better',
    measure: 'change in RMSE',
    models: ['CGARCH', 'ACGARCH'],
    value: addedError,
    holds: (value: number): boolean => value < 0,
  },
];

/** The thesis's conclusions on joint fits, tested on its printed errors, our fits to its data and the corrected fits. */
export function conclusionsTable(asPublished: Fits, corrected: Fits): Table | Notice {
  const printed = published('overduin-2024', 'Table 5');
  const ours = (fits: Fits): Record<string, Errors> =>
    mapValues(fits, (fit) => ({ ...errorsOf(fit), converged: fit.converged }));
  const versions = Object.entries({
    ...(isPaperSample(marketOf(corrected), printed.sample) && {
      Printed: mapValues(printed.rows, ({ meanError, rmse }) => ({
        meanError: meanError?.value,
        rmse: rmse?.value,
        converged: true,
      })),
    }),
    'Ours, as published': ours(asPublished),
    'Ours, corrected': ours(corrected),
  });
  const rows = CLAIMS.flatMap(({ text, measure, models, value, holds }) =>
    models
      .filter((model) => versions.every(([, errors]) => `${model}, both, multiple` in errors))
      .map((model) => {
        const verdicts = versions.map(([version, errors]) => {
          const [one, several] = [errors[`${model}, both`], errors[`${model}, both, multiple`]];
          const mark = one.converged && several.converged ? '' : ` ${NOT_CONVERGED_MARK}`;
          return [
            version,
            `${holds(value(one, several)) ? 'yes' : 'no'} (${formatted(value(one, several), 3)})${mark}`,
          ];
        });
        return { 'With several maturities': `${model} ${text}`, Measure: measure, ...Object.fromEntries(verdicts) };
      }),
  );
  if (rows.length === 0)
    return notice('The conclusions are about several maturities, which this market does not have.');
  return table(rows, {
    title: 'Do the thesis’s conclusions hold?',
    notes: [
      `Joint fits, judged on the one-month VIX in index points. An overestimate is a mean error below −${LARGE_BIAS}.`,
      ...(rows.some((row) => Object.values(row).join().includes(NOT_CONVERGED_MARK)) ? [NOT_CONVERGED_NOTE] : []),
    ],
    source: marketOf(corrected),
  });
}
