export { refitTable, riskTable } from '../../present/backtest-tables';
export { testPeriod } from './design';
export { breachFigure, forecastGainFigure } from './figures';
export { forecastTable } from './tables';
export { forecastVerdict } from './verdict';
