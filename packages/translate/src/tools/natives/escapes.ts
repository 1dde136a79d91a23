import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';

/** Who reads the backslashes. dash's `echo` and `%b` agree with each other, and so do Bash's, nearly. */
export type EscapeReader = 'sh echo' | 'bash echo' | 'sh format' | 'bash format';

const LETTERS: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
};

/** `numbers` spell a byte. `unmodelled` ends the output early, depends on the locale, or differs between shells. */
const READERS: Readonly<Record<EscapeReader, { numbers: string; unmodelled: RegExp }>> = {
  'sh echo': { numbers: '0[0-7]{0,3}|[1-7][0-7]{0,2}', unmodelled: /^[cxuUE]/ },
  'bash echo': { numbers: '0[0-7]{0,3}|x[\\da-fA-F]{1,2}', unmodelled: /^[cuUE1-7]|^x$/ },
  'sh format': { numbers: '[0-7]{1,3}', unmodelled: /^[cxuUE"'?%]/ },
  'bash format': { numbers: '[0-7]{1,3}|x[\\da-fA-F]{1,2}', unmodelled: /^[cuUE"'?%]|^x$/ },
};

/** The text that `echo` or `printf` prints for text with backslashes. */
export function readEscapes(text: string, reader: EscapeReader): Outcome<string> {
  const { numbers, unmodelled } = READERS[reader];
  const pieces = mapAll(text.split(new RegExp(`\\\\(${numbers}|[^]|$)`)), (piece, at) => {
    if (at % 2 === 0) return piece;
    if (piece === '') return decline('a backslash at the end of a word is not translated');
    if (unmodelled.test(piece)) return decline(`shells disagree on the escape \`\\${piece}\``);
    if (!/^[0-7x]/.test(piece)) return LETTERS[piece] ?? `\\${piece}`;
    const byte = piece.startsWith('x') ? parseInt(piece.slice(1), 16) : parseInt(piece, 8);
    return byte < 0x80
      ? String.fromCharCode(byte)
      : decline(`\`\\${piece}\` is a byte, not a character; write the character itself`);
  });
  return isDeclined(pieces) ? pieces : pieces.join('');
}
