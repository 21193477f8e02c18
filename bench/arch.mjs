// Times fits with a constant mean and robust standard errors beside Python's arch, in one run.
// GARCH_VIX_PYTHON names a Python that has arch. The default is python3.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { fit, loadMarket } from '../dist/index.js';
import { byTurns, medianTime } from './timing.mjs';

const PYTHON = process.env.GARCH_VIX_PYTHON ?? 'python3';
const SCRIPT = fileURLToPath(new URL('time_arch.py', import.meta.url));

/** Our options, arch's, and our parameters in arch's order. */
const CASES = [
  [{ model: 'garch' }, {}, ['mu', 'alpha0', 'alpha1', 'beta1']],
  [{ model: 'tgarch' }, { o: 1 }, ['mu', 'alpha0', 'alpha1', 'theta', 'beta1']],
  [{ model: 'egarch' }, { vol: 'EGARCH', o: 1 }, ['mu', 'alpha0', 'kappa', 'alpha1', 'beta1']],
  [{ model: 'garch', shocks: 't' }, { dist: 't' }, ['mu', 'alpha0', 'alpha1', 'beta1', 'nu']],
  [{ model: 'tgarch', shocks: 't' }, { o: 1, dist: 't' }, ['mu', 'alpha0', 'alpha1', 'theta', 'beta1', 'nu']],
];

const market = await loadMarket({ from: '2011-01-04', to: '2023-12-29' });
const returns = market.returns.map((value) => 100 * value);
console.log(`${returns.length} ${market.simulated ? 'SIMULATED' : 'real'} returns, in percent.`);

const hasArch = spawnSync(PYTHON, ['-c', 'import arch']).status === 0;
if (!hasArch)
  console.log(`${PYTHON} has no arch, so only our times follow. Name a Python that has it in GARCH_VIX_PYTHON.`);

function timeArch(model, start) {
  if (!hasArch) return undefined;
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  const run = spawnSync(PYTHON, [SCRIPT], { input: JSON.stringify({ returns, model, start }), encoding: 'utf8', env });
  if (run.status !== 0) throw new Error(`arch failed: ${run.stderr}`);
  return JSON.parse(run.stdout);
}

const round = (value, digits = 1) => Number(value.toFixed(digits));

console.table(
  CASES.flatMap(([ours, theirs, order]) => {
    const options = { ...ours, mean: 'constant' };
    const usualStart = fit(returns, { ...options, start: { mu: 0.04 } }).start;
    return [usualStart, undefined].map((start) => {
      const run = () => fit(returns, { ...options, start });
      const [peer, { ms }] = byTurns(
        () => timeArch(theirs, start && order.map((name) => start[name])),
        () => ({ ms: medianTime(() => run().stdErrors.robust) }),
      );
      return {
        fit: `${ours.model}, ${ours.shocks ?? 'normal'}, ${start ? 'from a start' : 'by default'}`,
        ms: round(ms),
        ...(peer && {
          'arch ms': round(peer.ms),
          ratio: round(peer.ms / ms),
          'objective gain': round(run().objective - peer.objective, 3),
        }),
      };
    });
  }),
);
