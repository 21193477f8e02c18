import { isUtf8 } from 'node:buffer';
import { hasKnownHeading } from './headings';

export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Digits in UTF-16 have a zero in every other byte.
  const head = bytes.subarray(0, 4096);
  const zerosAt = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (head.includes(0) && zerosAt(1) > head.length / 4) return 'utf-16le';
  if (head.includes(0) && zerosAt(0) > head.length / 4) return 'utf-16be';
  if (isUtf8(bytes)) return 'utf-8';
  // A code page leaves no mark, but all of these agree on digits. Take the one in which a heading makes sense.
  const pages = ['gbk', 'windows-1252', 'windows-1251', 'windows-1250', 'shift_jis', 'big5', 'euc-kr'];
  const readable = pages.find((page) => hasKnownHeading(new TextDecoder(page).decode(head)));
  const pairedOnly = !/[\x80-\xff]/.test(
    Buffer.from(head)
      .toString('latin1')
      .replace(/[\xa1-\xff]{2}|.$/gs, ''),
  );
  return readable ?? (pairedOnly ? 'gbk' : 'windows-1252');
}

/** DOS ends a file with Ctrl-Z, and joined files keep a byte-order mark in the middle. */
export const tidied = (text: string): string =>
  text.replaceAll('\x1a', '').replaceAll('\ufeff', '').replace(/\r\n?/g, '\n');

export function decode(bytes: Uint8Array): string {
  // Streaming, because some releases of Node otherwise decode Windows-1252 as Latin-1.
  const encoding = encodingOf(bytes);
  const text =
    encoding === 'utf-8' ? Buffer.from(bytes).toString() : new TextDecoder(encoding).decode(bytes, { stream: true });
  return tidied(text);
}
