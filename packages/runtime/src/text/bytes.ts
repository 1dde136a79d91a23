/** A run of well-formed UTF-8 in Latin-1 text (bounded, to spare the matcher's stack), or else one stray byte. */
const UTF8_OR_STRAY =
  /((?:[^\x80-\xff]|[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}){1,4096})|[^]/g;

/** Decodes UTF-8. A byte that is not part of a character becomes a lone surrogate, which `toBytes` turns back. */
export function fromBytes(bytes: Buffer): string {
  const text = bytes.toString();
  if (!text.includes('\ufffd')) return text;
  return bytes
    .toString('latin1')
    .replace(UTF8_OR_STRAY, (match, valid: string | undefined) =>
      valid === undefined ? String.fromCharCode(0xdc00 + match.charCodeAt(0)) : Buffer.from(valid, 'latin1').toString(),
    );
}

/** Encodes text as UTF-8, and restores the bytes that `fromBytes` could not decode. */
export function toBytes(text: string): Buffer {
  const pieces = text.split(/([\udc80-\udcff]+)/u);
  if (pieces.length === 1) return Buffer.from(text);
  // Latin-1 keeps the low byte of each unit.
  return Buffer.concat(pieces.map((piece, at) => Buffer.from(piece, at % 2 === 0 ? 'utf8' : 'latin1')));
}
