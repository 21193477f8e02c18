export { allMaturities, oneMaturity, testPeriod } from './design';
export { forecastGainFigure } from './figures';
export {
  maturityForecastTable,
  refitTable,
  rollingForecastTable,
  varianceForecastTable,
  vixForecastTable,
} from './tables';
