export { configure } from './configure';
export { type DataFrame, toDataFrame } from './data-frame';
export { type Figure, type FigureOptions, type FigureSeries, figure, type Panel } from './figure';
export { type Notice, notice } from './notice';
export { progress } from './progress';
export { traceFigure } from './search-views';
export { show } from './show';
export { type Table, type TableOptions, table } from './table';
export { type VixFigureOptions, vixFigure } from './vix-figure';
