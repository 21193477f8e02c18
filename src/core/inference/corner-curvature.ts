// A density has a corner where its slope drops at once, as Laplace's does at zero. The likelihood then has a kink wherever
// a day's shock lies on the corner, and the Hessian of the smooth pieces misses the curvature in those kinks. With d_t for
// day t's distance from the corner, g_t for the gradient of d_t, and J for the drop in the slope of ln f, what it misses is
//   J * the sum over days of delta(d_t) g_t g_t'.
// As for a quantile regression, a narrow box stands in for Dirac's delta (Powell 1991).
import type { Likelihood } from '../estimate/likelihood';
import { densityCorner } from '../models/density-corner';
import { gram } from '../numerics/columns';

/** The box reaches this many standard deviations to either side, times days^(-1/3) (the rate of Hall and Sheather 1988). */
const BOX_REACH = 1;

/** What the corner adds to minus the Hessian, by the values, where the likelihood stands. Undefined if there is none. */
export function cornerCurvature(likelihood: Likelihood, values: readonly number[]): number[][] | undefined {
  const corner = likelihood.process.once(densityCorner);
  const fromCorner = likelihood.path.distancesFromCorner();
  if (!corner || !fromCorner) return undefined;

  const { distances, slopes } = fromCorner;
  const reach = BOX_REACH / Math.cbrt(distances.length);
  const withinBox = slopes.map((column) => column.filter((_, day) => Math.abs(distances[day]) < reach));
  const weight = (likelihood.returnsWeight * corner.dropInSlope(values)) / (2 * reach);
  return gram(withinBox).map((row) => row.map((sum) => weight * sum));
}
