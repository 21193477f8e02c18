// One front end's line to a kernel, which outlives its sockets: what a dropped socket missed is sent on the next.
// A browser answers a ping after it has received all that came before, so each pong is a receipt.
import type { WebSocket } from 'ws';
import type { ChannelMessage } from '../../notebook/client';
import { SIZE_LIMIT } from './http';
import { encode } from './websocket';

/** A browser closes with this code when its page is closed or reloaded. That page never comes back. */
const GOING_AWAY = 1001;

const LONGEST_ABSENCE_MILLISECONDS = 3_600_000;

export class Connection {
  private socket?: WebSocket;
  private protocol = '';
  /** Messages with no receipt yet, oldest first. */
  private readonly unconfirmed: { number: number; message: ChannelMessage; size: number }[] = [];
  private size = 0;
  private count = 0;
  private absence?: NodeJS.Timeout;

  /** `onGone` is called when the front end is not expected back. */
  constructor(
    private readonly canReturn: boolean,
    private readonly onGone: () => void,
  ) {}

  get isOpen(): boolean {
    return this.socket !== undefined;
  }

  attach(socket: WebSocket): void {
    // The front end may notice a drop before we do.
    this.socket?.terminate();
    clearTimeout(this.absence);
    this.socket = socket;
    this.protocol = socket.protocol;
    socket.on('pong', (data) => {
      const receipt = Number(String(data));
      this.dropWhile(() => this.unconfirmed[0].number <= receipt);
    });
    socket.on('close', (code) => {
      if (this.socket !== socket) return;
      this.socket = undefined;
      if (code === GOING_AWAY || !this.canReturn) this.onGone();
      else this.absence = setTimeout(this.onGone, LONGEST_ABSENCE_MILLISECONDS).unref();
    });
    for (const { number, message } of this.unconfirmed) this.transmit(number, encode(message, this.protocol));
  }

  send(message: ChannelMessage): void {
    const frame = encode(message, this.protocol);
    this.unconfirmed.push({ number: ++this.count, message, size: frame.length });
    this.size += frame.length;
    // The oldest go first, so that a cell's reply is kept and the cell still ends.
    this.dropWhile(() => this.size > SIZE_LIMIT);
    this.transmit(this.count, frame);
  }

  close(): void {
    clearTimeout(this.absence);
    this.socket?.close(1000);
    this.socket = undefined;
  }

  private transmit(number: number, frame: string | Buffer): void {
    this.socket?.send(frame);
    this.socket?.ping(String(number));
  }

  private dropWhile(isDone: () => boolean): void {
    while (this.unconfirmed.length > 0 && isDone()) this.size -= this.unconfirmed.shift()?.size ?? 0;
  }
}
