// The kernel's five sockets, and the order in which requests are answered. This runs in a thread of its own, so the
// heartbeat, a front end's greeting and printed lines never wait for the compiler or for a cell.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Publisher, Reply, Router } from 'zeromq';
import type { FromSockets, SocketsData, ToSockets } from './server';
import { Streams } from './streams';
import { type Content, decode, encode, messageOf, type Received } from './wire';

const SESSION = randomUUID();

/** "Run all" sends its cells in a burst, which is taken to be over after this long a silence. */
const QUIET_MILLISECONDS = 30;

const { file, kernelInfo } = workerData as SocketsData;
const connection = JSON.parse(readFileSync(file, 'utf8'));
const mainThread = parentPort as MessagePort;
const tell = (news: FromSockets): void => mainThread.postMessage(news);

// With zeromq's defaults a send is put off after 512 in a row, and the next would then fail.
const atOnce = { sendTimeout: 0, sendHighWaterMark: 0, linger: 0 };
const [shell, control, stdin] = [new Router(atOnce), new Router(atOnce), new Router(atOnce)];
const [iopub, hb] = [new Publisher(atOnce), new Reply({ linger: 0 })];
const sockets = { shell, control, stdin, iopub, hb };

function send(socket: Router | Publisher, type: string, content: object, parent: Content, identities?: Buffer[]): void {
  if (socket.closed) return;
  socket.send(encode(connection.key, messageOf(type, SESSION, content, parent), identities)).catch(() => {});
}

const streams = new Streams((parent, content) => send(iopub, 'stream', content, parent));

function publish(type: string, content: Content, parent: Content): void {
  if (type === 'stream') {
    streams.write(parent, String(content.name), String(content.text));
    return;
  }
  streams.flush();
  send(iopub, type, content, parent);
}

let received = 0;
let abortedUpTo = 0;

async function abortWaiting(): Promise<void> {
  for (let turn = 0; turn === 0 || (abortedUpTo < received && turn < 20); turn++) {
    abortedUpTo = received;
    await sleep(QUIET_MILLISECONDS);
  }
}

let requests = 0;
const awaitedReplies = new Map<number, (reply?: object) => void>();

function askMainThread({ header, parent_header, metadata, content }: Received): Promise<object | undefined> {
  const id = ++requests;
  tell({ kind: 'request', id, message: { header, parent_header, metadata, content } });
  return new Promise((resolve) => awaitedReplies.set(id, resolve));
}

async function answer(socket: Router, message: Received, isAborted = false): Promise<void> {
  const { header, identities } = message;
  const type = header.msg_type;
  publish('status', { execution_state: 'busy' }, header);
  let reply: object | undefined;
  if (isAborted && type === 'execute_request') reply = { status: 'aborted' };
  else if (type === 'kernel_info_request') {
    reply = kernelInfo;
    // The main thread hears of the greeting, but is not waited for.
    askMainThread(message);
  } else reply = await askMainThread(message);
  streams.flush();
  if (reply) send(socket, type.replace(/request$/, 'reply'), { status: 'ok', ...reply }, header, identities);
  publish('status', { execution_state: 'idle' }, header);
}

async function listen(socket: Router, onMessage: (message: Received) => void): Promise<void> {
  for await (const frames of socket) {
    const message = decode(connection.key, frames);
    if (message) onMessage(message);
  }
}

async function echoHeartbeats(): Promise<void> {
  for await (const frames of hb) await hb.send(frames);
}

async function start(): Promise<void> {
  const { transport, ip } = connection;
  for (const [name, socket] of Object.entries(sockets)) {
    const port = connection[`${name}_port`];
    await socket.bind(transport === 'ipc' ? `ipc://${ip}-${port}` : `${transport}://${ip}:${port || '*'}`);
  }
  let queue = Promise.resolve();
  listen(shell, (message) => {
    const number = ++received;
    queue = queue.then(() => answer(shell, message, number <= abortedUpTo));
  });
  listen(control, (message) => answer(control, message));
  // Nothing asks for input. Reading keeps the socket from being collected, and so closed.
  listen(stdin, () => {});
  echoHeartbeats();
  tell({ kind: 'listening', endpoints: { shell: String(shell.lastEndpoint), iopub: String(iopub.lastEndpoint) } });
}

async function close(closed: Int32Array): Promise<void> {
  streams.flush();
  // The first pause lets the last messages leave, and the second lets the readers end.
  await sleep(QUIET_MILLISECONDS);
  for (const socket of Object.values(sockets)) socket.close();
  await sleep(QUIET_MILLISECONDS);
  Atomics.store(closed, 0, 1);
  Atomics.notify(closed, 0);
}

mainThread.on('message', (news: ToSockets) => {
  if (news.kind === 'publish') publish(news.type, news.content as Content, news.parent);
  else if (news.kind === 'abort') abortWaiting().then(() => tell({ kind: 'aborted' }));
  else if (news.kind === 'close') close(news.closed);
  else {
    awaitedReplies.get(news.id)?.(news.reply);
    awaitedReplies.delete(news.id);
  }
});
start();
