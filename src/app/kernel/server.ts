// Hands Jupyter's requests to their handlers. The sockets are in another thread, which runs sockets.ts.
import { Worker } from 'node:worker_threads';
import { thrownFailure } from './errors';
import type { Content, Message } from './wire';

export type Publish = (type: string, content: object) => void;

export interface Request extends Message {
  publish: Publish;
  /** Has the cells that are waiting behind this request answered as aborted. */
  abortWaiting(): Promise<void>;
}

/** By message type. Each gives the content of its reply, and `status` is 'ok' unless it says otherwise. */
export type Handlers = Record<string, (request: Request) => object | undefined | Promise<object>>;

interface Endpoints {
  shell: string;
  iopub: string;
}

export interface SocketsData {
  /** Jupyter's connection file. */
  file: string;
  /** The reply to every `kernel_info_request`. */
  kernelInfo: object;
}

export type FromSockets =
  { kind: 'listening'; endpoints: Endpoints } | { kind: 'request'; id: number; message: Message } | { kind: 'aborted' };

export type ToSockets =
  | { kind: 'publish'; type: string; content: object; parent: Content }
  | { kind: 'reply'; id: number; reply?: object }
  | { kind: 'abort' }
  | { kind: 'close'; closed: Int32Array };

const LONGEST_CLOSE_MILLISECONDS = 1000;

/** What JSON would keep. A thread refuses a function, and knows nothing of `toJSON`. */
const plain = (content: object): object => JSON.parse(JSON.stringify(content));

/** Serves on the ports in the connection file, where 0 means any that is free, and gives the two that a client needs. */
export function serve(workerData: SocketsData, handlers: Handlers): Promise<Endpoints> {
  const sockets = new Worker(require.resolve('./sockets'), { workerData });
  const tell = (news: ToSockets): void => sockets.postMessage(news);
  let onAborted = (): void => {};
  const abortWaiting = (): Promise<void> =>
    new Promise((resolve) => {
      onAborted = resolve;
      tell({ kind: 'abort' });
    });

  const answer = async (id: number, message: Message): Promise<void> => {
    const parent = message.header;
    const publish: Publish = (type, content) =>
      tell({ kind: 'publish', type, parent, content: type === 'stream' ? content : plain(content) });
    const handler = Object.hasOwn(handlers, parent.msg_type) ? handlers[parent.msg_type] : undefined;
    try {
      tell({ kind: 'reply', id, reply: await handler?.({ ...message, publish, abortWaiting }) });
    } catch (error) {
      tell({ kind: 'reply', id, reply: { status: 'error', ...thrownFailure(error) } });
    }
  };

  // zeromq aborts the process if its thread is ended with a socket open.
  process.on('exit', () => {
    const closed = new Int32Array(new SharedArrayBuffer(4));
    tell({ kind: 'close', closed });
    Atomics.wait(closed, 0, 0, LONGEST_CLOSE_MILLISECONDS);
  });
  // A cell takes over process.stderr, which needs the sockets.
  const writeError = process.stderr.write.bind(process.stderr);
  sockets.on('error', (error) => writeError(`${error.stack}\n`, () => process.exit(1)));
  return new Promise((resolve) => {
    sockets.on('message', (news: FromSockets) => {
      if (news.kind === 'listening') resolve(news.endpoints);
      else if (news.kind === 'aborted') onAborted();
      else answer(news.id, news.message);
    });
  });
}
