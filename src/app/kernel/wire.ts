// Jupyter's messages, and their form on a ZeroMQ socket: routing frames, a delimiter, a signature, four JSON frames and
// any buffers. The kernel, its client and the lab's server all use it.
import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';

export type Content = Record<string, unknown>;

export interface Message {
  header: Content & { msg_type: string };
  parent_header: Content;
  metadata: Content;
  content: Content;
  buffers?: Buffer[];
}

export const PROTOCOL_VERSION = '5.3';

const DELIMITER = Buffer.from('<IDS|MSG>');

/** A new message. `parent` is the header of the one that caused it. */
export const messageOf = (type: string, session: string, content: object, parent: Content = {}): Message => ({
  header: {
    msg_id: randomUUID(),
    msg_type: type,
    session,
    username: parent.username ?? '',
    date: new Date().toISOString(),
    version: PROTOCOL_VERSION,
  },
  parent_header: parent,
  metadata: {},
  content: content as Content,
});

/** The four JSON texts and then the buffers, which is the order on every kind of socket. */
export const partsOf = ({ header, parent_header, metadata, content, buffers = [] }: Message): Buffer[] => [
  ...[header, parent_header, metadata, content].map((part) => Buffer.from(JSON.stringify(part ?? {}))),
  ...buffers,
];

/** Throws if the parts are no message. */
export function fromParts(parts: Buffer[]): Message {
  const [header, parent_header, metadata, content] = [0, 1, 2, 3].map((at) => JSON.parse(String(parts[at])) ?? {});
  return checked({ header, parent_header, metadata, content, buffers: parts.slice(4) });
}

export function checked<Given extends Message>(message: Given): Given {
  if (typeof message.header.msg_type !== 'string') throw new Error('A message needs a type.');
  return message;
}

/** An empty key switches signing off. */
const signatureOf = (key: string, parts: Buffer[]): Buffer =>
  Buffer.from(
    key &&
      parts
        .slice(0, 4)
        .reduce((hmac, part) => hmac.update(part), createHmac('sha256', key))
        .digest('hex'),
  );

export function encode(key: string, message: Message, identities: Buffer[] = []): Buffer[] {
  const parts = partsOf(message);
  return [...identities, DELIMITER, signatureOf(key, parts), ...parts];
}

/** A message with the routing frames that lead back to its sender. */
export type Received = Message & { identities: Buffer[] };

/** Undefined for frames that are not a message signed with `key`. */
export function decode(key: string, frames: Buffer[]): Received | undefined {
  const at = frames.findIndex((frame) => frame.equals(DELIMITER));
  const parts = frames.slice(at + 2);
  if (at < 0 || parts.length < 4) return undefined;
  const [given, expected] = [frames[at + 1], signatureOf(key, parts)];
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) return undefined;
  try {
    return { ...fromParts(parts), identities: frames.slice(0, at) };
  } catch {
    return undefined;
  }
}
