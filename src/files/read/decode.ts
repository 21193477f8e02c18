import { isUtf8 } from 'node:buffer';
import { hasKnownHeading } from './headings';

/** An encoding is guessed from this many bytes at the start of a file. */
const HEAD_BYTES = 4096;

const CODE_PAGES = ['gbk', 'windows-1252', 'windows-1251', 'windows-1250', 'shift_jis', 'big5', 'euc-kr'];

/** UTF-16 shows in its byte-order mark, or else in its digits, which have a zero in every other byte. */
function utf16Of(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  if (!head.includes(0)) return undefined;
  const isMostlyZero = (parity: number): boolean => {
    const zeros = head.filter((byte, at) => byte === 0 && at % 2 === parity);
    return 2 * zeros.length > head.length / 2;
  };
  if (isMostlyZero(1)) return 'utf-16le';
  return isMostlyZero(0) ? 'utf-16be' : undefined;
}

/** Chinese characters in GBK are pairs of high bytes. The last byte is ignored, since it may be half of a pair. */
function hasOnlyPairedHighBytes(head: Uint8Array): boolean {
  const bytesAsText = Buffer.from(head).toString('latin1');
  const unpaired = bytesAsText.replace(/[\xa1-\xff]{2}|.$/gs, '');
  return !/[\x80-\xff]/.test(unpaired);
}

export function encodingOf(bytes: Uint8Array): string {
  const head = bytes.subarray(0, HEAD_BYTES);
  const utf16 = utf16Of(head);
  if (utf16) return utf16;
  if (isUtf8(bytes)) return 'utf-8';
  // A code page leaves no mark, but all of these agree on digits. Take the one in which a heading makes sense.
  const readable = CODE_PAGES.find((page) => hasKnownHeading(new TextDecoder(page).decode(head)));
  return readable ?? (hasOnlyPairedHighBytes(head) ? 'gbk' : 'windows-1252');
}

/** DOS ends a file with Ctrl-Z, and joined files keep a byte-order mark in the middle. */
export const tidied = (text: string): string =>
  text.replaceAll('\x1a', '').replaceAll('\ufeff', '').replace(/\r\n?/g, '\n');

/** A file's bytes as text, with Unix line endings. */
export function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8') return tidied(Buffer.from(bytes).toString());
  // Without `stream`, some releases of Node decode Windows-1252 as Latin-1.
  return tidied(new TextDecoder(encoding).decode(bytes, { stream: true }));
}
