import { isUtf8 } from 'node:buffer';

/** A file's text, and how to turn an edit of it back into bytes of the same kind. */
export interface Decoded {
  /** Without a byte-order mark. */
  text: string;
  encode(text: string): Buffer;
}

const MARK = '\uFEFF';
const STRAY_BYTE_BASE = 0xdc00;
const STRAY_BYTE = /([\udc80-\udcff])/gu;
const MULTI_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export function decode(bytes: Buffer): Decoded {
  const { text, encode } = codecFor(bytes);
  return text.startsWith(MARK) ? { text: text.slice(1), encode: (edited) => encode(MARK + edited) } : { text, encode };
}

/** How many bytes of a legacy code page, such as Latin-1, the text stands for. */
export function countStrayBytes(text: string): number {
  return text.match(STRAY_BYTE)?.length ?? 0;
}

function codecFor(bytes: Buffer): Decoded {
  const [first, second] = bytes;
  if (bytes.length % 2 === 0 && ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))) {
    return { text: bytes.toString('utf16le'), encode: (text) => Buffer.from(text, 'utf16le') };
  }
  if (bytes.length % 2 === 0 && ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0))) {
    const swapped = Buffer.from(bytes).swap16();
    return { text: swapped.toString('utf16le'), encode: (text) => Buffer.from(text, 'utf16le').swap16() };
  }
  if (isUtf8(bytes)) return { text: bytes.toString(), encode: (text) => Buffer.from(text) };
  return { text: bytes.toString('latin1').replace(MULTI_BYTE, decodeSequence), encode: encodeWithStrayBytes };
}

/** No code page is guessed: a byte that is not UTF-8 becomes a lone surrogate, which real text never holds. */
function decodeSequence(sequence: string): string {
  const bytes = Buffer.from(sequence, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : String.fromCharCode(...Array.from(bytes, (byte) => STRAY_BYTE_BASE + byte));
}

function encodeWithStrayBytes(text: string): Buffer {
  const pieces = text.split(STRAY_BYTE);
  return Buffer.concat(
    pieces.map((piece, at) => (at % 2 === 0 ? Buffer.from(piece) : Buffer.of(piece.charCodeAt(0) - STRAY_BYTE_BASE))),
  );
}
