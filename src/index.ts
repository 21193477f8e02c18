// The public face: the core, with files and display added. A name that is listed here replaces the core's, with a
// version that shows its progress or uses threads.

export * from './core';
export * from './files';
export * from './present';
export { confidenceBand, rollingFits } from './present/long-checks';
export { backtest } from './threads';
