import type { Cursor } from './cursor.ts';
import type { Quoting, Word, WordPart } from './tree.ts';

const NAME = /[A-Za-z_]\w*|[\d@*#?$!-]/y;
const BRACED_NAME = /[A-Za-z_]\w*|\d+|[@*#?$!-]/y;
const POSIX_OPERATOR = /:?[-=?+]|##?|%%?/y;
const BASH_OPERATOR = /\/[/#%]?|\^\^?|,,?|[:[@]/y;

/** Reads what starts with `$`, a backquote, `<(` or `>(`, if that stands here. */
export function readExpansion(cursor: Cursor, quoting: Quoting): WordPart | undefined {
  if (!/[$`<>]/.test(cursor.peek())) return undefined;
  const start = cursor.at;
  const place = () => ({ quoting, span: cursor.span(start) });
  const readBody = () => cursor.nested(() => cursor.reading.readList(cursor, start));

  if (quoting === 'none' && cursor.take(/[<>]\(/y)) {
    cursor.noteBashism(`${cursor.text.charAt(start)}(…)`, 'refused', start);
    return { kind: 'process-substitution', body: readBody(), ...place() };
  }
  if (cursor.skip('`')) {
    const inside = backquoted(cursor, quoting);
    return {
      kind: 'substitution',
      body: cursor.nested(() => cursor.reading.readList(inside)),
      backquoted: true,
      ...place(),
    };
  }
  if (cursor.skip('$((')) return { kind: 'arithmetic', expression: readArithmetic(cursor, start), ...place() };
  if (cursor.skip('$(')) return { kind: 'substitution', body: readBody(), backquoted: false, ...place() };
  if (cursor.skip('${'))
    return { kind: 'parameter', ...cursor.nested(() => readBraced(cursor, quoting, start)), ...place() };
  if (!cursor.skip('$')) return undefined;

  if (cursor.peek() === '[') cursor.noteBashism('$[…]', 'misread', start);
  const name = cursor.take(NAME);
  if (cursor.sees(/\\\n[^\s"']/y)) throw cursor.unreadable('a line is continued inside a `$…`', start);
  return name === undefined ? { kind: 'literal', text: '$', ...place() } : { kind: 'parameter', name, ...place() };
}

/** The text between backquotes, without the backslashes that only protect a character from them. */
function backquoted(cursor: Cursor, quoting: Quoting): Cursor {
  const start = cursor.at - 1;
  const protectedPair = quoting === 'double' ? /\\[$`\\"]/y : /\\[$`\\]/y;
  const kept: number[] = [];
  while (cursor.peek() !== '`') {
    if (cursor.peek() === '') throw cursor.unclosed('`', start);
    if (cursor.sees(protectedPair)) cursor.at++;
    kept.push(cursor.at++);
  }
  const inside = cursor.select(kept);
  cursor.at++;
  return inside;
}

/** Reads up to and including the `))`. */
export function readArithmetic(cursor: Cursor, start: number): Word {
  let open = 0;
  const endsAt = (character: string) => (open += { '(': 1, ')': -1 }[character] ?? 0) < 0;
  const expression = cursor.nested(() =>
    cursor.reading.readStretch(cursor, { quoting: 'double', escapable: '$`\\', opens: '', endsAt }),
  );
  if (cursor.skip('))')) return expression;
  throw cursor.unreadable('shells disagree on whether this `((` starts arithmetic', start, start + 2);
}

function readBraced(
  cursor: Cursor,
  quoting: Quoting,
  start: number,
): { name: string; operator?: string; operand?: Word } {
  const prefix = cursor.take(/#(?=(\w+|[@*#?$!-])[}[])|!(?=\w)/y);
  const name = cursor.take(BRACED_NAME);
  if (name !== undefined && prefix !== '!' && cursor.skip('}')) return prefix ? { name, operator: 'length' } : { name };

  const posix = prefix === undefined ? cursor.take(POSIX_OPERATOR) : undefined;
  const operator = posix ?? cursor.take(BASH_OPERATOR) ?? prefix;
  if (name === undefined || operator === undefined) {
    throw cursor.text.includes('}', cursor.at)
      ? cursor.unreadable('this `${…}` is not understood', start)
      : cursor.unclosed('${', start);
  }
  const isQuoted = quoting !== 'none';
  const operand = cursor.reading.readStretch(cursor, {
    endsAt: (character) => character === '}',
    ...(isQuoted
      ? { quoting, escapable: '$`"\\}', opens: /^[#%]/.test(operator) ? `"'` : '"' }
      : { quoting, opens: `"'`, tilde: 'start' }),
  });
  if (!cursor.skip('}')) throw cursor.unclosed('${', start);
  if (posix === undefined) cursor.noteBashism(prefix === '!' ? '${!x}' : `\${x${operator}…}`, 'refused', start);
  return { name, operator, operand };
}
