// The kernel's five sockets, and the order in which requests are answered.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Publisher, Reply, Router } from 'zeromq';
import { thrownFailure } from './errors';
import { type Content, decode, encode, type Message, messageOf, type Received } from './wire';

export type Publish = (type: string, content: object) => void;

const SESSION = randomUUID();

export interface Request extends Message {
  publish: Publish;
  /** Has the cells that are waiting behind this request answered as aborted. */
  abortWaiting(): Promise<void>;
}

/** By message type. Each gives the content of its reply, and `status` is 'ok' unless it says otherwise. */
export type Handlers = Record<string, (request: Request) => object | undefined | Promise<object>>;

/** "Run all" sends its cells in a burst, which is taken to be over after this long a silence. */
const QUIET_MILLISECONDS = 30;

/** Serves on the ports in the connection file, where 0 means any that is free, and gives the two that a client needs. */
export async function serve(file: string, handlers: Handlers): Promise<{ shell: string; iopub: string }> {
  const connection = JSON.parse(readFileSync(file, 'utf8'));
  // With zeromq's defaults a send is put off after 512 in a row, and a cell that is running cannot wait for one.
  const atOnce = { sendTimeout: 0, sendHighWaterMark: 0 };
  const [shell, control, stdin] = [new Router(atOnce), new Router(atOnce), new Router(atOnce)];
  const [iopub, hb] = [new Publisher(atOnce), new Reply()];
  for (const [name, socket] of Object.entries({ shell, control, stdin, iopub, hb })) {
    const port = connection[`${name}_port`];
    const { transport, ip } = connection;
    await socket.bind(transport === 'ipc' ? `ipc://${ip}-${port}` : `${transport}://${ip}:${port || '*'}`);
  }

  let received = 0;
  let abortedUpTo = 0;
  const abortWaiting = async (): Promise<void> => {
    for (let turn = 0; turn === 0 || (abortedUpTo < received && turn < 20); turn++) {
      abortedUpTo = received;
      await sleep(QUIET_MILLISECONDS);
    }
  };

  const answer = async (socket: Router, message: Received, aborted = false): Promise<void> => {
    const send = (to: Router | Publisher, type: string, content: object): void => {
      to.send(encode(connection.key, messageOf(type, SESSION, content, message.header), message.identities)).catch(
        () => {},
      );
    };
    const publish: Publish = (type, content) => send(iopub, type, content);
    const type = message.header.msg_type;
    publish('status', { execution_state: 'busy' });
    let reply: object | undefined;
    try {
      if (aborted && type === 'execute_request') reply = { status: 'aborted' };
      else if (Object.hasOwn(handlers, type)) reply = await handlers[type]({ ...message, publish, abortWaiting });
    } catch (error) {
      reply = { status: 'error', ...thrownFailure(error) } satisfies Content;
    }
    if (reply) send(socket, type.replace(/request$/, 'reply'), { status: 'ok', ...reply });
    publish('status', { execution_state: 'idle' });
  };

  const listen = async (socket: Router, onMessage: (message: Received) => void): Promise<void> => {
    for await (const frames of socket) {
      const message = decode(connection.key, frames);
      if (message) onMessage(message);
    }
  };
  let queue = Promise.resolve();
  listen(shell, (message) => {
    const number = ++received;
    queue = queue.then(() => answer(shell, message, number <= abortedUpTo));
  });
  listen(control, (message) => answer(control, message));
  // Nothing asks for input. Reading keeps the socket from being collected, and so closed.
  listen(stdin, () => {});
  (async () => {
    for await (const frames of hb) await hb.send(frames);
  })();
  return { shell: shell.lastEndpoint as string, iopub: iopub.lastEndpoint as string };
}
