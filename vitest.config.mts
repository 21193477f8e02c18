import { configDefaults, defineConfig } from 'vitest/config';

/** These run whole notebooks, other programs or the manual's examples. `npm run test:long` runs them. */
const LONG = [
  'test/docs.test.ts',
  'test/app/{export,freshness,jupyter,kernel,kernel-sockets,outputs,own-article,own-model}.test.ts',
  'test/app/{refresh,report,skipped,system-failures}.test.ts',
  'test/app/commands/*.test.ts',
];

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'long' ? LONG : ['test/**/*.test.ts'],
    exclude: [...configDefaults.exclude, ...(mode === 'long' ? [] : LONG)],
    // By default one core is left idle, which on two is half of them.
    maxWorkers: '100%',
    // The limit only catches a hang: no test asserts a time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
