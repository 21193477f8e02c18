import { resolve } from 'node:path';
import { describe } from 'vitest';

/** The folder of real market data, when there is one. */
export const dataDir = process.env.GARCH_VIX_DATA ? resolve(process.env.GARCH_VIX_DATA) : undefined;

/** A suite that needs real market data, and is reported as skipped without it. */
export const describeWithData = describe.skipIf(!dataDir);
