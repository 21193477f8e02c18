import { join } from 'node:path';
import { MODELS } from '../models';
import { type Chain, type ChainResult, runChain } from './chain';

/** A worker loads the list afresh, so it knows no model that is added to it while the program runs. */
const KNOWN_TO_WORKERS: string[] = MODELS.map(({ name }) => name);

/** The results in the chains' order. `onProgress` counts windows; if it throws, the work stops and so does this. */
export async function runChains(
  chains: Chain[],
  workers: number,
  onProgress?: (done: number, total: number) => void,
): Promise<ChainResult[]> {
  const total = chains.reduce((sum, { windows }) => sum + windows.length, 0);
  let done = 0;
  const advance = (windows: number): void => {
    done += windows;
    onProgress?.(done, total);
  };
  advance(0);
  const threads = Math.min(workers, chains.length);
  if (threads === 1 || chains.some(({ spec }) => spec && !KNOWN_TO_WORKERS.includes(spec.model))) {
    return chains.map((chain) => runChain(chain, () => advance(1)));
  }

  // Loaded here, so that those who never start a thread do not wait for it.
  const { Piscina } = await import('piscina');
  const pool = new Piscina<Chain, ChainResult>({
    filename: join(__dirname, 'chain.js'),
    name: runChain.name,
    minThreads: threads,
    maxThreads: threads,
  });
  try {
    // Results are reported one at a time, so that nothing is heard of the others once a report has thrown.
    const pending = new Map(chains.map((chain, at) => [at, pool.run(chain).then((result) => ({ at, result }))]));
    const results: ChainResult[] = [];
    while (pending.size > 0) {
      const { at, result } = await Promise.race(pending.values());
      pending.delete(at);
      results[at] = result;
      advance(result.refits.length);
    }
    return results;
  } finally {
    await pool.destroy();
  }
}
