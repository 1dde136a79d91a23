import { ts } from 'ts-morph';
import { literalText, type Method, methodCall } from '../syntax/nodes.ts';
import type { Text, Unknown } from '../text.ts';
import { typeOf } from '../types/type-of.ts';
import { source, type Source } from '../values/value.ts';
import { NO_SIGN, weighParts } from './name-signs.ts';
import { ESCAPED } from './origins.ts';
import { withoutPadding } from './outputs.ts';
import { matchesAllHarmful, regexOf } from './patterns.ts';
import { isPlainIn, isShownBenign, literalsIn, unknownsIn } from './query.ts';
import { type Reader, readPart, unknown } from './reader.ts';

const TRIMS = /^trim(End|Right)?$/;
const KEEPS_CHARACTERS = /^(trimStart|trimLeft|to(Locale)?(Lower|Upper)Case|slice|substring|substr|charAt|normalize)$/;
/** A replacement that puts a backslash before what was found. */
const BACKSLASHED = /^\\\$[1&]$/;
const SINGLE_QUOTE = /^\\?'$/;
const BINARY_TO_TEXT = /^(hex|base64|base64url)$/;

/** What a method of strings, numbers or buffers gives. */
export function readMethod(method: Method, { frame }: Source, outer: Reader): Text | undefined {
  const { name, receiver, call } = method;
  const reader = { ...outer, names: outer.names.slice(0, -1) };
  const whole = () => reader.read(source(receiver, frame), reader);
  const parts = (nodes: readonly ts.Node[]) => nodes.map((node) => readPart(source(node, frame), reader));
  const isEncoded =
    (name === 'toString' || name === 'digest') && BINARY_TO_TEXT.test(literalText(call.arguments[0]) ?? '');
  if (isEncoded || name === 'toFixed' || name === 'toISOString') return unknown(call, reader, { safety: 'inert' });
  if (name === 'toString') {
    return call.arguments.length > 0
      ? derived(call, [whole()], reader)
      : { kind: 'reference', target: whole(), node: call, declaration: undefined };
  }
  if (name === 'concat' && typeOf(receiver) === 'string')
    return { kind: 'concatenation', parts: parts([receiver, ...call.arguments]), node: call };
  if (name === 'padStart' || name === 'padEnd')
    return derived(
      call,
      [whole(), ...parts(call.arguments.slice(1))],
      reader,
      call.arguments.length > 1 ? {} : { literals: [' '] },
    );
  if (name === 'repeat') {
    const result = derived(call, [whole()], reader);
    return { ...result, literals: [...result.literals, ''] };
  }
  if (TRIMS.test(name)) return trimmed(call, whole(), reader);
  if (KEEPS_CHARACTERS.test(name)) {
    const text = whole();
    // As in `sha.slice(0, 7)`, and `slice(0, -1)` for the newline.
    const dropsEnd = /^(slice|substr|substring)$/.test(name) && call.arguments.length === 2;
    return derived(
      call,
      [text],
      reader,
      dropsEnd && unknownsIn(text).every(({ words }) => words.by === 'padding') ? unpadded(text) : {},
    );
  }
  const [pattern, put] = call.arguments;
  const split = splitAndJoined(method);
  if (split) {
    const text = reader.read(source(split.receiver, frame), reader);
    return replaced({ call, pattern: split.call.arguments[0], put: pattern, all: true }, text, [], reader);
  }
  return name === 'replace' || name === 'replaceAll'
    ? replaced({ call, pattern, put, all: name === 'replaceAll' }, whole(), parts(call.arguments.slice(1)), reader)
    : undefined;
}

/** The `split` of `text.split("'").join(…)`, which is an older way to escape every quote. */
export function splitAndJoined({ name, receiver, call }: Method): Method | undefined {
  const split = name === 'join' && literalText(call.arguments[0]) !== undefined ? methodCall(receiver) : undefined;
  const [separator, limit] = split?.name === 'split' ? split.call.arguments : [];
  return !limit && literalText(separator) === "'" ? split : undefined;
}

/** A value made from others, which is no safer than they are. */
export function derived(node: ts.Node, inputs: readonly Text[], reader: Reader, facts: Partial<Unknown> = {}): Unknown {
  const unknowns = inputs.flatMap(unknownsIn);
  const open = unknowns.filter(({ safety }) => safety !== 'inert');
  const safety = (['raw', 'sanitised', 'escaped', 'elsewhere'] as const).find((each) =>
    open.some((input) => input.safety === each),
  );
  const words = weighParts(unknowns.map((input) => input.words));
  const shaped = open.some((input) => input.shaped);
  // A part of it may come from a wrapper's caller, who then answers for the whole.
  const own = safety === 'raw' || safety === 'sanitised' ? { ...reader, ownArguments: undefined } : reader;
  return unknown(node, own, {
    safety: safety ?? 'inert',
    words,
    shaped,
    ...(unknowns.some(({ isEntry }) => isEntry) && { isEntry: true }),
    isBenign: unknowns.every(isShownBenign),
    literals: inputs.flatMap(literalsIn),
    ...facts,
  });
}

function isCommandText(text: Text): boolean {
  return (
    literalsIn(text).some((each) => !isPlainIn('none', each)) ||
    unknownsIn(text).some(({ parameter, words }) => parameter && words.count === 'several')
  );
}

function trimmed(call: ts.Node, text: Text, reader: Reader): Text {
  if (isCommandText(text)) return { kind: 'concatenation', parts: [text], node: call, opaque: 'trim' };
  const parameter = text.kind === 'unknown' ? text.parameter : undefined;
  return derived(call, [text], reader, { ...unpadded(text), parameter });
}

/** Trimming leaves one word of a piece of a list, but output may still be several. */
function unpadded(text: Text): Partial<Unknown> {
  const signs = unknownsIn(text).map(({ words }) => words);
  if (!signs.some(({ by }) => by === 'output' || by === 'padding' || by === 'piece')) return {};
  return {
    words: weighParts(signs.map((words) => (words.by === 'piece' ? NO_SIGN : withoutPadding(words)))),
    shaped: false,
  };
}

interface Edit {
  call: ts.CallExpression;
  pattern: ts.Expression | undefined;
  put: ts.Expression | undefined;
  all: boolean;
}

function replaced(edit: Edit, text: Text, replacement: Text[], reader: Reader): Text {
  const { call } = edit;
  const regex = regexOf(edit.pattern);
  const pattern = regex?.source ?? literalText(edit.pattern) ?? '';
  const isGlobal = (edit.all || regex?.flags.includes('g') === true) && !regex?.flags.includes('y');
  const put = literalText(edit.put);
  if (isGlobal && regex && put !== undefined && matchesAllHarmful(pattern)) {
    if (isPlainIn('none', put)) return unknown(call, reader, { safety: 'inert' });
    if (BACKSLASHED.test(put) && !/[+*]\)?$/.test(pattern)) return unknown(call, reader, ESCAPED);
  }

  const result = derived(call, [text, ...replacement], reader, { literals: literalsIn(text) });
  const escapes = put === undefined ? /['"$` ]/.test(pattern) : /[\\'"]/.test(put);
  if (!escapes) {
    if (isCommandText(text))
      return {
        kind: 'concatenation',
        parts: [text, ...replacement.filter((each) => each.kind !== 'literal')],
        node: call,
        opaque: 'edit',
      };
    const dropsNewline = /\\n|\\s|\n/.test(pattern) && put === '' && /^(output|padding)$/.test(result.words.by);
    const literals = [...result.literals, ...(put ? [put.replace(/\$[\d&]/g, '')] : [])].filter(Boolean);
    const safeIn = isGlobal && SINGLE_QUOTE.test(pattern) && put?.includes('$') === false ? 'single' : undefined;
    return dropsNewline ? derived(call, [text], reader, unpadded(text)) : { ...result, literals, safeIn };
  }
  const safety = result.safety === 'raw' ? 'sanitised' : result.safety;
  const safeIn = isGlobal ? quotesMadeSafe(pattern, put ?? '') : undefined;
  const escapesQuote = isGlobal && /^\\?"$/.test(pattern) && put === '\\"';
  const quoting = safeIn ?? (escapesQuote ? 'double' : undefined);
  return { ...result, safety, shaped: true, safeIn, protects: quoting && { value: text, quoting, exactly: true } };
}

function quotesMadeSafe(pattern: string, put: string): Unknown['safeIn'] {
  if (SINGLE_QUOTE.test(pattern) && (put === `'\\''` || put === `'"'"'`)) return 'single';
  const coversAll = ['"', '$', '`', '\\\\'].every((character) => pattern.includes(character));
  return coversAll && BACKSLASHED.test(put) ? 'double' : undefined;
}
