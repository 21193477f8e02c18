// A Jupyter client, so that notebooks run with no Python.
import { type ChildProcess, fork } from 'node:child_process';
import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Dealer, Subscriber } from 'zeromq';
import { KERNEL_SCRIPT } from '../package';

export type Content = Record<string, unknown>;
export type Listener = (type: string, content: Content) => void;

/** A message of Jupyter's protocol, without its signature. */
export interface Message {
  channel: string;
  header: Content;
  parent_header: Content;
  metadata: Content;
  content: Content;
  buffers?: Buffer[];
}

const DELIMITER = '<IDS|MSG>';
const PORTS = { shell_port: 0, iopub_port: 0, control_port: 0, stdin_port: 0, hb_port: 0 };

export const headerOf = (type: string, session: string): Content => ({
  msg_id: randomUUID(),
  msg_type: type,
  session,
  username: '',
  date: new Date().toISOString(),
  version: '5.3',
});

export class Kernel {
  /** Rejects when the process ends, and never resolves. */
  readonly death: Promise<never>;
  /** Resolves once the kernel answers. */
  readonly ready: Promise<void>;
  private readonly key = randomUUID();
  private readonly session = randomUUID();
  private readonly shell = new Dealer({ linger: 0, sendHighWaterMark: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly listeners = new Map<unknown, Listener>();
  private readonly child: ChildProcess;
  private sending: Promise<unknown> = Promise.resolve();

  /** Starts a kernel in the folder `cwd`. It must be closed. `frontEnd` hears all that is not about our own requests. */
  constructor(
    cwd: string,
    env: NodeJS.ProcessEnv = process.env,
    private readonly frontEnd?: (message: Message) => void,
  ) {
    const folder = mkdtempSync(join(tmpdir(), 'garch-vix-'));
    const file = join(folder, 'connection.json');
    writeFileSync(file, JSON.stringify({ transport: 'tcp', ip: '127.0.0.1', key: this.key, ...PORTS }));
    this.child = fork(KERNEL_SCRIPT, [file], { cwd, env, execArgv: [], stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
    let lastWords = '';
    this.child.stderr?.on('data', (chunk) => {
      lastWords = `${lastWords}${chunk}`.slice(-2000);
    });
    this.death = once(this.child, 'exit').then(([code, signal]) => {
      throw new Error(`The kernel ended (${signal ?? `exit code ${code}`}). ${lastWords}`.trim());
    });
    this.ready = Promise.race([this.connect(), this.death]).finally(() => rmSync(folder, { recursive: true }));
    this.ready.catch(() => {});
  }

  /** Passes on a front end's request. Those sent while the kernel starts wait, in order. */
  async relay(message: Message): Promise<void> {
    await this.ready;
    await this.send(message);
  }

  /** Sends a request, passes on what the kernel publishes about it, and gives the reply. */
  async request(type: string, content: Content, listener?: Listener): Promise<Content> {
    await this.ready;
    return Promise.race([this.exchange(type, content, listener), this.death]);
  }

  /** Clears every name that cells have declared. */
  async forget(): Promise<void> {
    this.child.send('forget');
    await Promise.race([once(this.child, 'message'), this.death]);
  }

  /** Waits for the kernel to start, since the signal would end one that does not yet listen for it. */
  interrupt(): void {
    this.ready.then(() => this.child.kill('SIGINT')).catch(() => {});
  }

  async close(): Promise<void> {
    this.child.kill('SIGKILL');
    await Promise.allSettled([this.death, this.ready]);
    this.shell.close();
    this.iopub.close();
  }

  private async connect(): Promise<void> {
    const [endpoints] = await once(this.child, 'message');
    this.shell.connect(endpoints.shell);
    this.iopub.connect(endpoints.iopub);
    this.iopub.subscribe();
    for (const socket of [this.shell, this.iopub]) this.listen(socket).catch(() => {});
    // What is published before the subscription takes hold is lost, so ask until an answer is heard whole.
    let heard = false;
    while (!heard && !this.shell.closed) {
      heard = await Promise.race([this.exchange('kernel_info_request', {}).then(() => true), sleep(50, false)]);
    }
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    const channel = socket === this.shell ? 'shell' : 'iopub';
    for await (const frames of socket) {
      const start = frames.findIndex((frame) => String(frame) === DELIMITER) + 2;
      const [header, parent_header, metadata, content] = frames
        .slice(start, start + 4)
        .map((part) => JSON.parse(String(part)));
      if (parent_header.session === this.session) this.listeners.get(parent_header.msg_id)?.(header.msg_type, content);
      else this.frontEnd?.({ channel, header, parent_header, metadata, content, buffers: frames.slice(start + 4) });
    }
  }

  private send({ header, parent_header, metadata, content, buffers = [] }: Message): Promise<void> {
    const parts = [header, parent_header, metadata, content].map((part) => JSON.stringify(part ?? {}));
    const signature = createHmac('sha256', this.key).update(parts.join('')).digest('hex');
    // A socket takes one send at a time.
    const sent = this.sending.then(() => this.shell.send([DELIMITER, signature, ...parts, ...buffers]));
    this.sending = sent.catch(() => {});
    return sent;
  }

  /** The reply and the outputs come on different sockets: both have arrived once the kernel also says it is idle. */
  private exchange(type: string, content: Content, listener?: Listener): Promise<Content> {
    const header = headerOf(type, this.session);
    return new Promise((resolve, reject) => {
      let reply: Content | undefined;
      let idle = false;
      this.listeners.set(header.msg_id, (heard, said) => {
        if (heard.endsWith('_reply')) reply = said;
        else if (heard === 'status') idle = said.execution_state === 'idle';
        else listener?.(heard, said);
        if (reply && idle) resolve(reply);
      });
      this.send({ channel: 'shell', header, parent_header: {}, metadata: {}, content }).catch(reject);
    });
  }
}
