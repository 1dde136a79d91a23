import type { ts } from 'ts-morph';

const WRITTEN_CHARACTER = /\\(?:\r\n|u\{[\da-f]+\}|u[\da-f]{4}|x[\da-f]{2}|[0-3][0-7]{0,2}|[^])|\r\n|[^]/gi;
const CONTINUATION = /^\\[\r\n\u2028\u2029]/;

/** Where each unit of a string's or a template's text is written, and where the text ends. */
export function offsetsOf(node: ts.LiteralLikeNode, isRaw: boolean): number[] {
  const start = node.getStart() + 1;
  const written = node
    .getText()
    .slice(1)
    .replace(/(\$\{|['"`])$/, '');
  const offsets: number[] = [];
  for (const { 0: unit, index } of written.matchAll(isRaw ? /\r\n|[^]/g : WRITTEN_CHARACTER)) {
    const isPair = unit.startsWith('\\u{') && parseInt(unit.slice(3), 16) > 0xffff;
    if (!CONTINUATION.test(unit)) offsets.push(start + index, ...(isPair ? [start + index] : []));
  }
  return [...offsets, start + written.length];
}
