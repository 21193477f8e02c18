// Loaded into a report's kernel before anything else, to tell the runner which files the library looks at.
import Module from 'node:module';
import { join, resolve, sep } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { forgetLoaded } from '../../files/loaded';
import { type Access, stateOf } from './file-state';

export interface FileUse {
  path: string;
  access: Access;
  /** As it was just before the library looked. */
  state: string;
  /** True if it was read as data, and not only listed or peeked into. */
  isRead: boolean;
}

/** What a notebook did with files. One that wrote any must run again, to write them again. */
export interface FileUses {
  uses: FileUse[];
  writes: boolean;
}

const DIST = resolve(__dirname, '..', '..');
/** The package's own files are part of its version. */
const OWN_FILES = [DIST, join(DIST, '..', 'data', 'published')];
const WATCHED_CODE = ['files', 'papers'].map((folder) => join(DIST, folder) + sep);

const ASKS = ['existsSync', 'statSync', 'stat', 'accessSync'];
const PEEKS = ['readdirSync', 'readdir', 'openSync', 'open'];
const READS = ['readFileSync', 'readFile', 'createReadStream'];

let uses = new Map<string, FileUse>();
let writes = false;

function note(call: string, [target, flags]: unknown[]): void {
  // A call on a descriptor follows the one that opened it.
  if (typeof target === 'number') return;
  const opensToWrite = call.startsWith('open') && (flags ?? 'r') !== 'r';
  if (typeof target !== 'string' || opensToWrite || ![...ASKS, ...PEEKS, ...READS].includes(call)) {
    writes = true;
    return;
  }
  const path = resolve(target);
  if (OWN_FILES.some((folder) => path.startsWith(folder + sep))) return;
  const access = ASKS.includes(call) ? 'exists' : 'content';
  const use = uses.get(access + path) ?? { path, access, state: stateOf(path, access), isRead: false };
  uses.set(access + path, { ...use, isRead: use.isRead || READS.includes(call) });
}

const watched = (fileSystem: Record<string, unknown>): object =>
  new Proxy(fileSystem, {
    get(_, name: string) {
      const member = fileSystem[name];
      if (typeof member !== 'function') return member;
      return (...inputs: unknown[]) => {
        note(name, inputs);
        return member(...inputs);
      };
    },
  });

if (isMainThread && process.send) {
  const loader = Module as unknown as { _load(request: string, parent?: Module, ...rest: unknown[]): object };
  const load = loader._load;
  loader._load = (request, parent, ...rest) => {
    const loaded = load.call(Module, request, parent, ...rest);
    const isWatched =
      /^(?:node:)?fs(?:\/promises)?$/.test(request) &&
      WATCHED_CODE.some((folder) => parent?.filename?.startsWith(folder));
    return isWatched ? watched(loaded as Record<string, unknown>) : loaded;
  };
  // This message of the runner's ends a notebook.
  process.on('message', (message) => {
    if (message !== 'forget') return;
    process.send?.({ uses: [...uses.values()], writes } satisfies FileUses);
    [uses, writes] = [new Map(), false];
    forgetLoaded();
  });
}
