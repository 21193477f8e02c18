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

const DELIMITER = '<IDS|MSG>';
const PORTS = { shell_port: 0, iopub_port: 0, control_port: 0, stdin_port: 0, hb_port: 0 };

export class Kernel {
  private readonly key = randomUUID();
  private readonly session = randomUUID();
  private readonly shell = new Dealer({ linger: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly listeners = new Map<string, Listener>();
  private readonly child: ChildProcess;
  /** Rejects when the process ends, and never resolves. */
  private readonly death: Promise<never>;
  private readonly ready: Promise<void>;

  /** Starts a kernel in the folder `cwd`. It must be closed. */
  constructor(cwd: string, env: NodeJS.ProcessEnv = process.env) {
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

  interrupt(): void {
    this.child.kill('SIGINT');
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
    for await (const frames of socket) {
      const parts = frames.map(String);
      const start = parts.indexOf(DELIMITER) + 2;
      const [header, parent, , content] = parts.slice(start, start + 4).map((part) => JSON.parse(part));
      this.listeners.get(parent.msg_id)?.(header.msg_type, content);
    }
  }

  /** The reply and the outputs come on different sockets: both have arrived once the kernel also says it is idle. */
  private exchange(type: string, content: Content, listener?: Listener): Promise<Content> {
    const id = randomUUID();
    const header = { msg_id: id, msg_type: type, session: this.session, username: '', version: '5.3' };
    const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
    const signature = createHmac('sha256', this.key).update(parts.join('')).digest('hex');
    return new Promise((resolve, reject) => {
      let reply: Content | undefined;
      let idle = false;
      this.listeners.set(id, (heard, said) => {
        if (heard.endsWith('_reply')) reply = said;
        else if (heard === 'status') idle = said.execution_state === 'idle';
        else listener?.(heard, said);
        if (reply && idle) resolve(reply);
      });
      this.shell.send([DELIMITER, signature, ...parts]).catch(reject);
    });
  }
}
