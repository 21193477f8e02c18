// The test files of a worker share its environment and its modules, so each file leaves them as it found them.
import { afterAll, vi } from 'vitest';
import * as built from '../../dist/files/loaded';
import * as source from '../../src/files/loaded';

const found = { ...process.env };

afterAll(() => {
  built.forgetLoaded();
  source.forgetLoaded();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  for (const name in process.env) if (!(name in found)) delete process.env[name];
  Object.assign(process.env, found);
});
