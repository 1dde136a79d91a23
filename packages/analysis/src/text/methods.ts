import { ts } from 'ts-morph';
import { literalText, methodCall } from '../syntax/nodes.ts';
import type { Text, Unknown } from '../text.ts';
import { typeOf } from '../types/type-of.ts';
import { source, type Source } from '../values/value.ts';
import { NO_SIGN, weigh } from './names.ts';
import { OUTPUT } from './origins.ts';
import { matchesAllHarmful, regexOf } from './patterns.ts';
import { isPlainIn, literalsIn, unknownsIn } from './query.ts';
import { type Reader, readPart, unknown } from './reader.ts';

type Method = NonNullable<ReturnType<typeof methodCall>>;

const ONE_WORD = { count: 'one', sign: 'it can hold no space' } as const;
const TRIMS = /^trim(End|Right)?$/;
const KEEPS_CHARACTERS = /^(trimStart|trimLeft|to(Locale)?(Lower|Upper)Case|slice|substring|substr|charAt|normalize)$/;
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
  if (TRIMS.test(name)) return trimmed(call, whole(), reader);
  if (KEEPS_CHARACTERS.test(name)) return derived(call, [whole()], reader);
  return name === 'replace' || name === 'replaceAll'
    ? replaced(method, whole(), parts(call.arguments.slice(1)), reader)
    : undefined;
}

/** A value made from others, which is no safer than they are. */
export function derived(node: ts.Node, inputs: readonly Text[], reader: Reader, facts: Partial<Unknown> = {}): Unknown {
  const unknowns = inputs.flatMap(unknownsIn);
  const open = unknowns.filter(({ safety }) => safety !== 'inert');
  const safety = (['raw', 'sanitised', 'escaped', 'elsewhere'] as const).find((each) =>
    open.some((input) => input.safety === each),
  );
  const signs = unknowns.map((input) => input.words);
  const words = signs.some(({ count }) => count === 'unknown')
    ? weigh(signs.filter(({ count }) => count === 'several'))
    : weigh([...signs, ONE_WORD]);
  const shaped = open.some((input) => input.shaped);
  // A part of it may come from a wrapper's caller, who then answers for the whole.
  const own = safety === 'raw' || safety === 'sanitised' ? { ...reader, ownArguments: undefined } : reader;
  return unknown(node, own, {
    safety: safety ?? 'inert',
    words,
    shaped,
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
  const isOutput = unknownsIn(text).some(({ words }) => words.sign === OUTPUT.words?.sign);
  return derived(call, [text], reader, isOutput ? { words: NO_SIGN, shaped: false } : {});
}

function replaced({ name, call }: Method, text: Text, replacement: Text[], reader: Reader): Text {
  const regex = regexOf(call.arguments[0]);
  const pattern = regex?.source ?? literalText(call.arguments[0]) ?? '';
  const isGlobal = name === 'replaceAll' || regex?.flags.includes('g') === true;
  const put = literalText(call.arguments[1]);
  if (isGlobal && regex && matchesAllHarmful(pattern) && put !== undefined && isPlainIn('none', put))
    return unknown(call, reader, { safety: 'inert' });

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
    const dropsNewline = /\\n|\\s|\n/.test(pattern) && put === '' && result.words.sign === OUTPUT.words?.sign;
    const literals = [...result.literals, ...(put ? [put.replace(/\$[\d&]/g, '')] : [])].filter(Boolean);
    return dropsNewline ? derived(call, [text], reader, { words: NO_SIGN, shaped: false }) : { ...result, literals };
  }
  const safety = result.safety === 'raw' ? 'sanitised' : result.safety;
  const safeIn = isGlobal ? quotesMadeSafe(pattern, put ?? '') : undefined;
  const escapesQuote = isGlobal && /^\\?"$/.test(pattern) && put === '\\"';
  const quoting = safeIn ?? (escapesQuote ? 'double' : undefined);
  return { ...result, safety, shaped: true, safeIn, protects: quoting && { value: text, quoting, exactly: true } };
}

function quotesMadeSafe(pattern: string, put: string): Unknown['safeIn'] {
  if (/^\\?'$/.test(pattern) && (put === `'\\''` || put === `'"'"'`)) return 'single';
  const coversAll = ['"', '$', '`', '\\\\'].every((character) => pattern.includes(character));
  return coversAll && /^\\\$[1&]$/.test(put) ? 'double' : undefined;
}
