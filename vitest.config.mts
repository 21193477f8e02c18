import { configDefaults, defineConfig } from 'vitest/config';

/** These run whole notebooks, kernels, a browser, the manual's examples or Monte Carlo studies. `npm run test:long` runs them. */
const LONG = [
  'test/docs.test.ts',
  'test/app/{data,export,freshness,jupyter,kernel,kernel-sockets,outputs,own-article,own-model}.test.ts',
  'test/app/{refresh,report,skipped,system-failures}.test.ts',
  'test/app/commands/*.test.ts',
  'test/app/lab/{command,contents,kernels}.test.ts',
  'test/core/estimate/coverage.test.ts',
  'test/present/explore.test.ts',
];

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'long' ? LONG : ['test/**/*.test.ts'],
    exclude: [...configDefaults.exclude, ...(mode === 'long' ? [] : LONG)],
    // Loading the library and compiling its models takes longer than most files' tests, so a worker does that once.
    // Some of the long tests replace modules, and need a process of their own.
    isolate: mode !== 'test',
    setupFiles: 'test/support/clean-up.ts',
    // By default one core is left idle, which on two is half of them.
    maxWorkers: '100%',
    // The limit only catches a hang: no test asserts a time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
