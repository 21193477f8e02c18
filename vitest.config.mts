import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The limit only catches a hang: no test asserts a time.
  test: { include: ['test/**/*.test.ts'], testTimeout: 180_000, hookTimeout: 180_000 },
});
