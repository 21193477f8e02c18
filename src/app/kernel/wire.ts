// Jupyter's wire format: routing frames, a delimiter, a signature, and four JSON frames.
import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';

export type Content = Record<string, unknown>;

export interface Message {
  identities: Buffer[];
  header: Content & { msg_type: string };
  metadata: Content;
  content: Content;
}

export const PROTOCOL_VERSION = '5.3';

const DELIMITER = Buffer.from('<IDS|MSG>');
const SESSION = randomUUID();

/** An empty key switches signing off. */
const signatureOf = (key: string, parts: (string | Buffer)[]): string =>
  key && parts.reduce((hmac, part) => hmac.update(part), createHmac('sha256', key)).digest('hex');

/** Undefined for frames that are not a message signed with `key`. */
export function decode(key: string, frames: Buffer[]): Message | undefined {
  const at = frames.findIndex((frame) => frame.equals(DELIMITER));
  const parts = frames.slice(at + 2, at + 6);
  if (at < 0 || parts.length < 4) return undefined;
  const [given, expected] = [frames[at + 1], Buffer.from(signatureOf(key, parts))];
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) return undefined;
  try {
    const [header, , metadata, content] = parts.map((part) => JSON.parse(String(part)) ?? {});
    return typeof header.msg_type === 'string'
      ? { identities: frames.slice(0, at), header, metadata, content }
      : undefined;
  } catch {
    return undefined;
  }
}

/** The frames of a message that `parent` caused. */
export function encode(key: string, parent: Message, type: string, content: object): (string | Buffer)[] {
  const header = {
    msg_id: randomUUID(),
    msg_type: type,
    session: SESSION,
    username: parent.header.username ?? '',
    date: new Date().toISOString(),
    version: PROTOCOL_VERSION,
  };
  const parts = [header, parent.header, {}, content].map((part) => JSON.stringify(part));
  return [...parent.identities, DELIMITER, signatureOf(key, parts), ...parts];
}
