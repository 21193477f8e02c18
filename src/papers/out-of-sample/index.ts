export { refitTable } from '../../present/backtest-tables';
export { allMaturities, oneMaturity, testPeriod } from './design';
export { forecastGainFigure } from './figures';
export {
  maturityForecastTable,
  rollingForecastTable,
  varianceForecastTable,
  vixForecastTable,
} from './tables';
