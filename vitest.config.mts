import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // By default one core is left idle, which on two is half of them.
    maxWorkers: '100%',
    // The limit only catches a hang: no test asserts a time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
