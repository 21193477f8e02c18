// A kernel's messages on a WebSocket: JSON text, or under Jupyter's subprotocol one binary frame. That holds a count,
// that many offsets, and between the offsets the channel, four parts in JSON and any buffers. Numbers take 8 bytes.
import type { Message } from '../../notebook/client';

export const SUBPROTOCOL = 'v1.kernel.websocket.jupyter.org';

export function encode(message: Message, protocol: string): string | Buffer {
  const { channel, header, parent_header, metadata, content, buffers = [] } = message;
  if (protocol !== SUBPROTOCOL) return JSON.stringify({ ...message, buffers: [] });
  const texts = [channel, ...[header, parent_header, metadata, content].map((part) => JSON.stringify(part))];
  const parts = [...texts.map((text) => Buffer.from(text)), ...buffers];
  const table = Buffer.alloc(8 * (parts.length + 2));
  table.writeBigUInt64LE(BigInt(parts.length + 1));
  let offset = table.length;
  for (let at = 0; at <= parts.length; at++) {
    table.writeBigUInt64LE(BigInt(offset), 8 * (at + 1));
    offset += parts[at]?.length ?? 0;
  }
  return Buffer.concat([table, ...parts]);
}

function fromFrame(frame: Buffer): Message {
  const numberAt = (at: number): number => Number(frame.readBigUInt64LE(8 * at));
  const parts: Buffer[] = [];
  for (let at = 1; at < numberAt(0); at++) parts.push(frame.subarray(numberAt(at), numberAt(at + 1)));
  const [header, parent_header, metadata, content] = parts.slice(1, 5).map((part) => JSON.parse(String(part)));
  return { channel: String(parts[0]), header, parent_header, metadata, content, buffers: parts.slice(5) };
}

/** Throws if the data is no message. */
export function decode(data: Buffer, protocol: string): Message {
  const message: Message =
    protocol === SUBPROTOCOL ? fromFrame(data) : { channel: 'shell', ...JSON.parse(String(data)), buffers: [] };
  if (typeof message.header.msg_type !== 'string') throw new Error('A message needs a type.');
  return message;
}
