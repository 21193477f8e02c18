// A Jupyter client, so that notebooks run with no Python.
import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { on, once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Dealer, Subscriber } from 'zeromq';
import { stagingFolder } from '../../files/staging';
import { type Content, decode, encode, type Message, messageOf } from '../kernel/wire';
import { KERNEL_SCRIPT, PACKAGE_ROOT } from '../package';
import type { FileUses } from './watch-files';

export type { Content };
export type Listener = (type: string, content: Content) => void;

/** A front end has one socket, so its messages name their channel. */
export type ChannelMessage = Message & { channel: string };

const PORTS = { shell_port: 0, iopub_port: 0, control_port: 0, stdin_port: 0, hb_port: 0 };

/** The compiler and plotly make garbage fast. More room for new objects saves time in collecting it. */
const HEAP = ['--min-semi-space-size=16', '--max-semi-space-size=32'];

const WATCH_FILES = join(PACKAGE_ROOT, 'dist', 'app', 'notebook', 'watch-files.js');

/** What V8 writes before its native stack, which would tell a user nothing. */
const OUT_OF_MEMORY = /out of memory|Fatal JavaScript (?:invalid size|OOM)|allocation failed/i;

const MEMORY_ADVICE =
  'Keep less in the cell, such as fewer paths or days of quotes, or allow more with NODE_OPTIONS=--max-old-space-size=8192 (in MB).';

const KILLED =
  'The system does that when its memory runs out. Keep less in the cell, or run fewer at once with --jobs 1.';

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
  private isClosing = false;
  private sending: Promise<unknown> = Promise.resolve();

  /** Starts a kernel in the folder `cwd`. It must be closed. `frontEnd` hears all that is not about our own requests. */
  constructor(
    cwd: string,
    env: NodeJS.ProcessEnv = process.env,
    private readonly frontEnd?: (message: ChannelMessage) => void,
  ) {
    const folder = stagingFolder(tmpdir());
    const file = join(folder, 'connection.json');
    writeFileSync(file, JSON.stringify({ transport: 'tcp', ip: '127.0.0.1', key: this.key, ...PORTS }));
    this.child = fork(KERNEL_SCRIPT, [file, String(process.pid)], {
      cwd,
      env,
      execArgv: frontEnd ? HEAP : [...HEAP, '--require', WATCH_FILES],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let lastWords = '';
    let isOutOfMemory = false;
    this.child.stderr?.on('data', (chunk) => {
      const heard = `${lastWords}${chunk}`;
      isOutOfMemory ||= OUT_OF_MEMORY.test(heard);
      lastWords = heard.slice(-2000);
    });
    this.death = once(this.child, 'exit').then(([code, signal]) => {
      if (isOutOfMemory) throw new Error(`The kernel ran out of memory. ${MEMORY_ADVICE}`);
      const cause = signal === 'SIGKILL' && !this.isClosing ? KILLED : lastWords;
      throw new Error(`The kernel ended (${signal ?? `exit code ${code}`}). ${cause}`.trim());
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

  /** Clears every name that cells have declared, and gives the files that they used. Not for a front end's kernel. */
  async forget(): Promise<FileUses> {
    await this.ready;
    const answers = on(this.child, 'message');
    this.child.send('forget');
    const answer = async (): Promise<FileUses> => (await Promise.race([answers.next(), this.death])).value[0];
    // The watcher of files answers first, and then the kernel.
    const files = await answer();
    await answer();
    await answers.return?.();
    return files;
  }

  /**
   * Waits for the kernel to start, since the signal would end one that does not yet listen for it. On Windows any signal
   * ends it, so it gets a message, which it reads only when the cell awaits something or is done.
   */
  interrupt(): void {
    const tell = (): boolean =>
      process.platform === 'win32' ? this.child.send('interrupt', () => {}) : this.child.kill('SIGINT');
    this.ready.then(tell).catch(() => {});
  }

  async close(): Promise<void> {
    this.isClosing = true;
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
      const received = decode(this.key, frames);
      if (!received) continue;
      const { identities: _, ...message } = received;
      const { header, parent_header, content } = message;
      if (parent_header.session === this.session) this.listeners.get(parent_header.msg_id)?.(header.msg_type, content);
      else this.frontEnd?.({ channel, ...message });
    }
  }

  private send(message: Message): Promise<void> {
    // A socket takes one send at a time.
    const sent = this.sending.then(() => this.shell.send(encode(this.key, message)));
    this.sending = sent.catch(() => {});
    return sent;
  }

  /** The reply and the outputs come on different sockets: both have arrived once the kernel also says it is idle. */
  private exchange(type: string, content: Content, listener?: Listener): Promise<Content> {
    const message = messageOf(type, this.session, content);
    return new Promise((resolve, reject) => {
      let reply: Content | undefined;
      let idle = false;
      this.listeners.set(message.header.msg_id, (heard, said) => {
        if (heard.endsWith('_reply')) reply = said;
        else if (heard === 'status') idle = said.execution_state === 'idle';
        else listener?.(heard, said);
        if (reply && idle) resolve(reply);
      });
      this.send(message).catch(reject);
    });
  }
}
