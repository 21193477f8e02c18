// A kernel's messages on a WebSocket: JSON text, or under Jupyter's subprotocol one binary frame. That holds a count,
// that many offsets, and between the offsets the channel, four parts in JSON and any buffers. Numbers take 8 bytes.
import type { WebSocket } from 'ws';
import { checked, fromParts, partsOf } from '../../kernel/wire';
import type { ChannelMessage } from '../../notebook/client';

export const SUBPROTOCOL = 'v1.kernel.websocket.jupyter.org';

export function encode(message: ChannelMessage, protocol: string): string | Buffer {
  if (protocol !== SUBPROTOCOL) return JSON.stringify({ ...message, buffers: [] });
  const parts = [Buffer.from(message.channel), ...partsOf(message)];
  const table = Buffer.alloc(8 * (parts.length + 2));
  table.writeBigUInt64LE(BigInt(parts.length + 1));
  let offset = table.length;
  for (let at = 0; at <= parts.length; at++) {
    table.writeBigUInt64LE(BigInt(offset), 8 * (at + 1));
    offset += parts[at]?.length ?? 0;
  }
  return Buffer.concat([table, ...parts]);
}

function fromFrame(frame: Buffer): ChannelMessage {
  const numberAt = (at: number): number => Number(frame.readBigUInt64LE(8 * at));
  const parts: Buffer[] = [];
  for (let at = 1; at < numberAt(0); at++) parts.push(frame.subarray(numberAt(at), numberAt(at + 1)));
  return { channel: String(parts[0]), ...fromParts(parts.slice(1)) };
}

/** Throws if the data is no message. */
export const decode = (data: Buffer, protocol: string): ChannelMessage =>
  protocol === SUBPROTOCOL ? fromFrame(data) : checked({ channel: 'shell', ...JSON.parse(String(data)), buffers: [] });

const PING_MILLISECONDS = 30_000;
const MOST_MISSED_PINGS = 3;

/** Pings keep a tunnel or a proxy from closing a quiet socket, and find one that has died without a word. */
export function keepAlive(socket: WebSocket): void {
  let missed = 0;
  const timer = setInterval(() => {
    if (missed++ < MOST_MISSED_PINGS) socket.ping();
    else socket.terminate();
  }, PING_MILLISECONDS);
  socket.on('pong', () => {
    missed = 0;
  });
  socket.on('close', () => clearInterval(timer));
}
