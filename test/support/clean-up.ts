// The test files of a worker share its environment and its modules, so this puts them back before each file.
// That cannot wait for an afterAll, which a file whose tests are all skipped never reaches.
import { createRequire } from 'node:module';
import { vi } from 'vitest';
import * as imported from '../../dist/files/loaded';
import * as source from '../../src/files/loaded';

vi.restoreAllMocks();
vi.unstubAllEnvs();

globalThis.environmentAtStart ??= { ...process.env };
for (const name in process.env) if (!(name in globalThis.environmentAtStart)) delete process.env[name];
Object.assign(process.env, globalThis.environmentAtStart);

// The built library's own modules require each other, and so may not share the copy that a test imports.
const required = createRequire(import.meta.url)('../../dist/files/loaded');
for (const copy of [source, imported, required]) copy.forgetLoaded();
