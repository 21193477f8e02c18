// Where each fit goes in a paper's table: a panel for each model, and a short label within it.
import type { Fit } from '../core/estimate/fit';
import type { ComparedRow } from './compare';
import { type Fits, marketOf } from './fits';
import { isPaperSample, type PublishedTable } from './published';

/** How a row's name, such as 'GARCH, both, multiple', says that the fit has several maturities. */
const SEVERAL = ', multiple';

export type PlacedFit = Pick<ComparedRow, 'key' | 'label' | 'panel' | 'converged'> & {
  fit: Fit;
  /** The panel and the label together, for a note. */
  name: string;
};

const maturitiesOf = ({ spec }: Fit): number => Object.keys(spec.maturities).length;

const panelOf = (key: string): string => key.split(', ')[0];

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const isSameFit = (one: Fit, other: Fit): boolean =>
  one.objective === other.objective && JSON.stringify(one.spec) === JSON.stringify(other.spec);

/** A market with one maturity makes the fit to all of them the same as the fit to one. That is shown once. */
export function withoutRepeats(fits: Fits): Fits {
  const entries = Object.entries(fits);
  const isFirst = ([, fit]: [string, Fit], at: number): boolean =>
    entries.findIndex(([, other]) => isSameFit(fit, other)) === at;
  return Object.fromEntries(entries.filter(isFirst));
}

/** The fits in the order of their panels. A repeated fit stays only where the paper prints a row to set beneath it. */
export function placed(printed: PublishedTable, fits: Fits): PlacedFit[] {
  const isReplication = isPaperSample(marketOf(fits), printed.sample);
  const isMisnamed = (key: string): boolean => key.endsWith(SEVERAL) && maturitiesOf(fits[key]) === 1;
  const distinct = withoutRepeats(fits);
  const keys = Object.keys(fits).filter((key) => key in distinct || (isReplication && !isMisnamed(key)));
  const panels = [...new Set(keys.map(panelOf))];
  const hasPanels = panels.length < keys.length && keys.every((key) => key.includes(', '));

  return panels
    .flatMap((panel) => keys.filter((key) => panelOf(key) === panel))
    .map((key) => {
      const fit = fits[key];
      const name = key.replace(SEVERAL, isMisnamed(key) ? '' : `, ${maturitiesOf(fit)} maturities`);
      const panel = hasPanels ? panelOf(key) : undefined;
      const label = panel ? capitalised(name.slice(`${panel}, `.length)) : name;
      return { key, label, panel, converged: fit.converged, fit, name };
    });
}
