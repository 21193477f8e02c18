export { refitTable, riskTable } from '../../present/backtest-tables';
export { testPeriod } from './design';
export { forecastGainFigure } from './figures';
export { forecastTable } from './tables';
