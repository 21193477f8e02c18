// The checks that follow a fit. Each rests on the fit's covariance or its daily log-likelihoods, or fits it again.
export { type BreakTest, breakTest } from './break-test';
export { type Band, type BandOptions, confidenceBand } from './confidence-band';
export { type RollingOptions, rollingFits } from './rolling-fits';
export { type VuongTest, vuongTest } from './vuong-test';
export { type WaldTest, waldTest } from './wald-test';
