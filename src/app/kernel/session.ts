// What the kernel does for each of Jupyter's messages.
import { format } from 'node:util';
import { languageInfo, packageVersion } from '../package';
import type { Cells } from './cells';
import { cellOutput } from './display';
import { isInterrupt, thrownFailure } from './errors';
import { historyOf } from './history';
import { type Handlers, type Request, serve } from './server';
import { PROTOCOL_VERSION } from './wire';

/** A front end has usually finished its greeting by now, and its user has not yet run a cell. */
const WARM_UP_AFTER_MILLISECONDS = 150;

let loaded: Cells | undefined;
/** The compiler takes a second to load, so the kernel starts without it. */
const cells = (): Cells => (loaded ??= (require('./cells') as typeof import('./cells')).createCells());

const sources: string[] = [];

async function evaluated(expressions: unknown): Promise<object> {
  const results: [string, object][] = [];
  for (const [name, source] of Object.entries(expressions ?? {})) {
    const { value, failure } = await cells().run(String(source));
    const data = { 'text/plain': format(value) };
    results.push([name, failure ? { status: 'error', ...failure } : { status: 'ok', data, metadata: {} }]);
  }
  return Object.fromEntries(results);
}

async function execute(request: Request): Promise<object> {
  const { silent = false, store_history = true, stop_on_error = true, user_expressions } = request.content;
  const code = String(request.content.code ?? '');
  const stored = !silent && store_history;
  if (stored) sources.push(code);
  const execution_count = sources.length;
  const publish = silent ? () => {} : request.publish;
  publish('execute_input', { code, execution_count });

  const output = cellOutput({ ...request, publish }, execution_count);
  const restore = output.capture();
  const { failure } = await cells().run(code, stored ? execution_count : undefined, output.showResult);
  await output.finished();
  // Before the error is told, so that a cell which is sent in answer to it runs.
  if (failure && stop_on_error && !silent) await request.abortWaiting();
  if (failure) publish('error', failure);
  const expressions = failure ? {} : await evaluated(user_expressions);
  if (silent) restore();
  return {
    execution_count,
    payload: [],
    user_expressions: expressions,
    ...(failure && { status: 'error', ...failure }),
  };
}

/** Jupyter counts the cursor's place in code points, and JavaScript in UTF-16 units. */
function cursorOf({ content }: Request): [string, number] {
  const code = String(content.code ?? '');
  return [code, [...code].slice(0, Number(content.cursor_pos ?? code.length)).join('').length];
}

let warmUp: NodeJS.Timeout | undefined;

const kernelInfo = (): object => ({
  protocol_version: PROTOCOL_VERSION,
  implementation: 'garch-vix',
  implementation_version: packageVersion(),
  language_info: languageInfo(),
  banner: 'garch-vix (TypeScript)',
  help_links: [],
});

const HANDLERS: Handlers = {
  // The sockets' thread has answered this already.
  kernel_info_request() {
    clearTimeout(warmUp);
    warmUp = setTimeout(() => loaded ?? cells().warmUp(), WARM_UP_AFTER_MILLISECONDS);
    return undefined;
  },
  execute_request: execute,
  complete_request(request) {
    const [code, cursor] = cursorOf(request);
    const { start, end, candidates } = cells().complete(code, cursor);
    const [cursor_start, cursor_end] = [start, end].map((place) => [...code.slice(0, place)].length);
    return { matches: candidates, cursor_start, cursor_end, metadata: {} };
  },
  inspect_request(request) {
    const text = cells().help(...cursorOf(request));
    return { found: text !== '', data: text ? { 'text/plain': text } : {}, metadata: {} };
  },
  is_complete_request({ content }) {
    const { completed, indent } = cells().isComplete(String(content.code ?? ''));
    return completed ? { status: 'complete' } : { status: 'incomplete', indent };
  },
  history_request: ({ content }) => ({ history: historyOf(sources, content) }),
  comm_info_request: () => ({ comms: {} }),
  // There are no comm targets, and one that is not known must be closed at once.
  comm_open: ({ content, publish }) => void publish('comm_close', { comm_id: content.comm_id, data: {} }),
  interrupt_request() {
    loaded?.interrupt();
    return {};
  },
  shutdown_request({ content }) {
    // A cell's timers and threads would keep the process alive. The delay lets the reply leave.
    setTimeout(() => process.exit(0), 100);
    return { restart: content.restart === true };
  },
};

export async function startSession(connectionFile: string): Promise<void> {
  // The runner starts the kernel with a channel to itself. Jupyter does not.
  const runner = process.send?.bind(process);
  const reportStray = (stray: unknown): void => {
    if (!isInterrupt(stray)) console.error(thrownFailure(stray).traceback.join('\n'));
  };
  process.on('SIGINT', () => loaded?.interrupt());
  const endpoints = await serve({ file: connectionFile, kernelInfo: kernelInfo() }, HANDLERS);
  process.on('uncaughtException', reportStray).on('unhandledRejection', reportStray);
  process.on('message', (message) => {
    if (message === 'interrupt') {
      loaded?.interrupt();
      return;
    }
    loaded?.forget();
    sources.length = 0;
    runner?.('forgotten');
  });
  runner?.(endpoints);
}
