import type { Fit } from '../../core/estimate/fit';
import { vixShare } from '../../core/estimate/spec';
import { type PublishedTable, published } from '../published';

export const printedTable = (table: string): PublishedTable => published('alfaro-inzunza-2023', table);

/** The paper's figures are exported under these names. */
export const figureTitle = (number: number, title: string): { title: string; name: string } => ({
  title: `${title} (after Alfaro and Inzunza 2023, Figure ${number})`,
  name: `alfaro-inzunza-2023-figure-${number}`,
});

/** The fits that the paper's Tables 3 and 4 and its Figure 4 show: returns alone, and equal weights. */
export const isShown = ({ spec }: Fit): boolean => vixShare(spec) === 0 || vixShare(spec) === 0.5;

export const rowLabel = (key: string): string => key.replace(/^\w+, /, '');
