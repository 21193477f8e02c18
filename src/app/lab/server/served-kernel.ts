// A kernel as the front end knows it: one id and its sockets, through restarts.
import { randomUUID } from 'node:crypto';
import type { WebSocket } from 'ws';
import { messageOf } from '../../kernel/wire';
import { type ChannelMessage, Kernel } from '../../notebook/client';
import { KERNEL_NAME } from '../../package';
import { Connection } from './connection';
import type { Json } from './http';
import { decode } from './websocket';

/** A kernel that dies is replaced, unless it keeps doing so as it starts. */
const EARLY_MILLISECONDS = 10_000;
const MOST_EARLY_DEATHS = 5;

export class ServedKernel {
  readonly id = randomUUID();
  /** By the front end's session id. */
  private readonly connections = new Map<string, Connection>();
  private process?: Kernel;
  private state = 'starting';
  private earlyDeaths = 0;
  private lastActivity = new Date();

  constructor(
    private readonly cwd: () => string,
    private readonly env: NodeJS.ProcessEnv,
  ) {
    this.start();
  }

  toJSON(): Json {
    const { id, state, lastActivity } = this;
    const connections = [...this.connections.values()].filter(({ isOpen }) => isOpen).length;
    return { id, name: KERNEL_NAME, execution_state: state, last_activity: lastActivity, connections };
  }

  /** A socket with the `sessionId` of one that dropped is first sent what that one missed. */
  attach(socket: WebSocket, sessionId: string | null): void {
    const key = sessionId || randomUUID();
    const connection =
      this.connections.get(key) ?? new Connection(key === sessionId, () => this.connections.delete(key));
    this.connections.set(key, connection);
    connection.attach(socket);
    socket.on('message', (data: Buffer) => {
      try {
        const message = decode(data, socket.protocol);
        // Our kernel asks for no input and has no debugger, so the other channels carry nothing.
        if (message.channel === 'shell') this.process?.relay(message).catch(() => {});
      } catch {
        socket.close(1007, 'That is not a Jupyter message.');
      }
    });
  }

  interrupt(): void {
    this.process?.interrupt();
  }

  async restart(): Promise<void> {
    const old = this.process;
    const fresh = this.start();
    await old?.close();
    await fresh.ready;
  }

  async close(): Promise<void> {
    const old = this.process;
    this.process = undefined;
    await old?.close();
    for (const connection of this.connections.values()) connection.close();
  }

  private start(): Kernel {
    const kernel: Kernel = new Kernel(
      this.cwd(),
      this.env,
      (message) => kernel === this.process && this.publish(message),
    );
    this.process = kernel;
    this.state = 'starting';
    const started = Date.now();
    kernel.ready.then(
      () => {
        if (kernel === this.process && this.state === 'starting') this.state = 'idle';
      },
      () => {},
    );
    kernel.death.catch(async (error: Error) => {
      await kernel.close();
      if (kernel !== this.process) return;
      console.error(error.message);
      this.earlyDeaths = Date.now() - started < EARLY_MILLISECONDS ? this.earlyDeaths + 1 : 0;
      const restarts = this.earlyDeaths < MOST_EARLY_DEATHS;
      const content = { execution_state: restarts ? 'restarting' : 'dead' };
      this.publish({ channel: 'iopub', ...messageOf('status', this.id, content) });
      if (restarts) this.start();
    });
    return kernel;
  }

  /** Every socket gets every message. A front end knows the replies to its own requests by their parent. */
  private publish(message: ChannelMessage): void {
    this.lastActivity = new Date();
    if (message.header.msg_type === 'status') this.state = String(message.content.execution_state);
    for (const connection of this.connections.values()) connection.send(message);
  }
}
