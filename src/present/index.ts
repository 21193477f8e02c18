export { configure } from './configure';
export { type Figure, type FigureOptions, type FigureSeries, figure, type Panel } from './figure';
export { type Notice, notice } from './notice';
export { progress } from './progress';
export { show } from './show';
export { type Table, type TableOptions, table } from './table';
