import { method, template } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { stringOf, textArgument, type SingleArgument } from '../argument.ts';
import type { Argument, Invocation, Tool } from '../tool.ts';
import { readEscapes } from './escapes.ts';
import { otherOptions } from './shared.ts';

interface Conversion {
  text: string;
  letter: string;
  flag: string;
  width: number;
}

type Format = (string | Conversion)[];

export const printf: Tool = {
  names: ['printf'],
  options: otherOptions('-v='),
  summary:
    'Becomes a string. The format must be written out. It may hold escapes, `%%` and `%s`, and is repeated for further ' +
    'arguments. `%d`, `%b` and widths are translated for arguments that are written out. Any other use keeps the shell.',
  translate({ args, dialect }) {
    const hasDashes = args[0]?.kind === 'text' && args[0].text === '--';
    const [first, ...rest] = args.slice(hasDashes ? 1 : 0);
    if (first?.kind !== 'text')
      return decline("the format of `printf` is not written out; pass values as in `printf '%s' VALUE`");
    if (!hasDashes && /^-./.test(first.text)) return decline(`\`printf ${first.text}\` is not translated`);
    const format = readFormat(first.text, dialect);
    if (isDeclined(format)) return format;
    const [only] = rest;
    const output =
      rest.length === 1 && only?.kind === 'list' ? formatList(format, only.code) : formatWords(format, rest, dialect);
    if (isDeclined(output)) return output;
    const last = format.at(-1);
    return {
      kind: 'native',
      prints: typeof last === 'string' && last.endsWith('\n') ? 'lines' : 'text',
      canFail: false,
      emit: () => output,
    };
  },
};

/** Text and conversions in turn, with text at both ends. */
function readFormat(text: string, dialect: Invocation['dialect']): Outcome<Format> {
  return mapAll(text.split(/(%[^A-Za-z%]*[^]?)/), (piece, at) => {
    if (at % 2 === 0) return readEscapes(piece, `${dialect} format`);
    if (piece === '%%') return '%';
    const [, flag = '', width = '0', letter] = /^%([-0]?)([1-9]\d{0,2})?([sbdi])$/.exec(piece) ?? [];
    if (letter === undefined || (flag === '0' && /[sb]/.test(letter)))
      return decline(`\`printf ${piece}\` is not translated`);
    return { text: piece, letter, flag, width: Number(width) };
  });
}

function formatWords(format: Format, args: readonly Argument[], dialect: Invocation['dialect']): Outcome<Expression> {
  const words = mapAll(args, (word) =>
    word.kind === 'list' ? decline('`printf` is given a list among other arguments') : word,
  );
  if (isDeclined(words)) return words;
  const count = format.filter((piece) => typeof piece !== 'string').length;
  if (count === 0 && words.length > 0) return decline('`printf` has arguments that its format does not use');
  const repeated = Array.from(
    { length: words.length === 0 ? 1 : Math.ceil(words.length / count) },
    () => format,
  ).flat();
  const pieces = mapAll(repeated, (piece) =>
    typeof piece === 'string' ? piece : convert(piece, words.shift() ?? textArgument(''), dialect),
  );
  return isDeclined(pieces) ? pieces : template(...pieces);
}

function convert(
  { text, letter, flag, width }: Conversion,
  word: SingleArgument,
  dialect: Invocation['dialect'],
): Outcome<string | Expression> {
  if (text === '%s') return stringOf(word);
  if (word.kind !== 'text') return decline(`\`printf ${text}\` is translated only for an argument that is written out`);
  const isNumber = /[di]/.test(letter);
  if (isNumber && !/^(0?|-?[1-9]\d{0,17})$/.test(word.text))
    return decline(`\`${word.text}\` is not a plain whole number`);
  const body = letter === 'b' ? readEscapes(word.text, `${dialect} echo`) : word.text || (isNumber ? '0' : '');
  if (isDeclined(body)) return body;
  const gap = Math.max(0, width - Buffer.byteLength(body));
  if (gap > 0 && body.includes('\0')) return decline(`\`printf ${text}\` is not translated for a NUL`);
  if (flag === '0') return body.replace(/^-?/, (sign) => sign + '0'.repeat(gap));
  return flag === '-' ? body + ' '.repeat(gap) : ' '.repeat(gap) + body;
}

/** With no words at all the format is still printed once, as it is by `join`. */
function formatList(format: Format, list: Expression): Outcome<Expression> {
  const [before, conversion, after, ...more] = format;
  if (
    typeof before !== 'string' ||
    typeof conversion !== 'object' ||
    conversion.text !== '%s' ||
    typeof after !== 'string' ||
    more.length > 0
  ) {
    return decline('`printf` is translated for a list only with a single `%s`');
  }
  return template(before, method(list, 'join', after + before), after);
}
