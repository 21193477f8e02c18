// How the kernel marks an output with the code that made it, in whichever front end.
import { type Bundle, METADATA_KEY } from '../../present/bundle';

/** The 32-bit FNV-1a hash, which a browser can compute without waiting. A copy's import path counts as unchanged. */
export function hashOfCode(code: string): string {
  let hash = 0x811c9dc5;
  for (const sign of code.trim().replace(/(['"`])\.\.\/dist\b/g, '$1garch-vix')) {
    hash = Math.imul(hash ^ (sign.codePointAt(0) as number), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** For the outputs of one request. A report's run is fresh by nature, and is left unmarked so that it repeats exactly. */
export function outputMarker(request: { code?: unknown; for_report?: unknown }): (output: object) => object {
  const ran = { code: hashOfCode(String(request.code ?? '')), at: Date.now() };
  return (output) => {
    const { metadata } = output as Partial<Bundle>;
    if (request.for_report || !metadata?.[METADATA_KEY]) return output;
    return { ...output, metadata: { ...metadata, [METADATA_KEY]: { ...metadata[METADATA_KEY], ran } } };
  };
}
