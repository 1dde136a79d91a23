import { ts } from 'ts-morph';
import { literalText, methodCall } from '../syntax/nodes.ts';
import type { Text, Unknown, Words } from '../text.ts';
import { type Origin, source, type Source } from '../values/value.ts';
import { weighParts } from './name-signs.ts';
import { ONE_PATH, OUTPUT } from './origins.ts';
import { regexOf } from './patterns.ts';
import { isPlainIn, isShownBenign, knownStrings, leavesOf, literalsIn, unknownsIn } from './query.ts';
import { type Reader, readPart } from './reader.ts';

/** Commands that print one word, and commands that print one on each line. A pipeline's other stages only drop lines. */
const PRINTS_WORD =
  /^(pwd|whoami|hostname|nproc|mktemp\b.*|uname( -[a-z])?|id -[ug]n?|date( -u)? \+\S+|(which|command -v|readlink -f|realpath|dirname|basename) \S+|git (rev-parse( --[\w=-]+)*( [^ -]\S*)?|(describe|merge-base|symbolic-ref)\b.*|branch --show-current|rev-list (--count|-n ?1|-1) .*|remote get-url \S+)|(npm|yarn|pnpm) (root|prefix|bin)( -g)?|(node|npm|yarn|pnpm) (-v|--version)|docker (run (.* )?-d|create) .*)$/;
/** Those whose word is a number, a hash or the like, whatever the machine and the repository. */
const PRINTS_TOKEN =
  /^(nproc|uname( -[ms])?|id -[ug]|date( -u)? \+(%[YmdHMSsF]|[\w.-])+|git (rev-parse( --(short(=\d+)?|verify))* HEAD|rev-list --count .*)|(node|npm|yarn|pnpm) (-v|--version)|docker (run( --rm)? -d|create) .*)$/;
const PRINTS_LINES =
  /^(ls( -[1aAdtr]+)*( [^ -]\S*)?|find( (?!-ls|-printf|-exec)\S+)*|pgrep( -[fxu]+)? [^ -].*|git (tag|remote|ls-files( (?!-[st])\S+)*|diff .*--name-only.*)|docker .* -a?qa?( .*)?)$/;
const DROPS_LINES = /^(grep( -[viEF]+)* [^ -].*|sort( -[a-zA-Z]+)*|uniq|(head|tail)\b.*)$/;

const OPEN_GROUP = /(?<!\\)\((?!\?[:=!])[^()]*?((?<!\\)\.|\[\^(?![^\]]*(\\s| ))[^\]]*\])[*+]/;

const PADDED: Words = { count: 'several', by: 'padding', sign: 'its ending in a newline' };
const LINES: Words = { ...PADDED, by: 'output', sign: 'its being a list of lines' };
const PIECE: Words = { count: 'several', by: 'piece', sign: 'its being a piece of a longer text' };
const FIELD: Words = { count: 'one', by: 'source', sign: 'its being split at white space' };
const ITEM: Words = { count: 'one', by: 'source', sign: 'the command that prints it' };

/** What is known of a value from the call that it comes out of. */
export function factsOfOrigin(origin: Origin, reader: Reader): Partial<Unknown> {
  if (origin.kind === 'entry') return { ...ONE_PATH, isEntry: true };
  if (origin.kind === 'capture') return factsOfCapture(origin.call);
  return origin.kind === 'output' ? factsOfOutput(origin.call, reader) : factsOfPiece(origin, reader);
}

/** A group that takes the rest of a line, or all up to some mark, takes the spaces in it too. */
function factsOfCapture({ node }: Source): Partial<Unknown> {
  const method = methodCall(node);
  const pattern = regexOf(method?.name === 'exec' ? method.receiver : method?.call.arguments[0]);
  return pattern && OPEN_GROUP.test(pattern.source) ? { words: PIECE } : {};
}

export function factsOfOutput(call: Source | undefined, reader: Reader): Partial<Unknown> {
  const [first = '', ...rest] = (call && reader.search.widely ? commandOf(call, reader) : '').split(/\s*\|\s*/);
  const last = rest.at(-1) ?? '';
  const isFiltered = rest.every((stage) => DROPS_LINES.test(stage));
  if (/^wc -[lcw]$/.test(last) || (isFiltered && PRINTS_WORD.test(first)))
    return { words: PADDED, shaped: true, isBenign: rest.length === 0 && PRINTS_TOKEN.test(first) };
  if (!isFiltered || !PRINTS_LINES.test(first)) return OUTPUT;
  return { words: /^(head|tail) -(n ?)?1$/.test(last) ? PADDED : LINES, shaped: true };
}

/** The command as far as it is known, with `_` for the rest. Empty unless it is one pipeline. */
function commandOf({ node, frame }: Source, outer: Reader): string {
  const reader = { ...outer, ownArguments: undefined };
  const [command, list] = ts.isCallExpression(node) ? node.arguments : [];
  const written = [...(command ? [command] : []), ...(list && ts.isArrayLiteralExpression(list) ? list.elements : [])];
  const line = written.map((each) => spelled(readPart(source(each, frame), reader))).join(' ');
  return /[;&\n]|\|\|/.test(line)
    ? ''
    : line
        .replace(/ 2> ?\/dev\/null/g, '')
        .replace(/^sudo /, '')
        .trim();
}

function spelled(text: Text): string {
  if (text.kind === 'literal') return text.text;
  if (text.kind === 'reference') return spelled(text.target);
  return text.kind === 'concatenation' ? text.parts.map(spelled).join('') : '_';
}

/** What is left of output once the white space around it is gone. */
export function withoutPadding(words: Words): Words {
  return words.by === 'padding' ? ITEM : words;
}

function factsOfPiece({ call, isFiltered }: Origin & { kind: 'piece' }, reader: Reader): Partial<Unknown> {
  const method = methodCall(call.node);
  if (!method) return {};
  const whole = readPart(source(method.receiver, call.frame), reader);
  const [given] = method.call.arguments;
  const separator = regexOf(given)?.source ?? literalText(given) ?? (given?.getText().endsWith('EOL') ? '\n' : '');
  const parts = unknownsIn(whole);
  const words = weighParts(parts.map((part) => part.words));
  const isPlain =
    leavesOf(whole).length > 0 &&
    literalsIn(whole).every((text) => text.split(separator).every((piece) => isPlainIn('none', piece)));
  if (parts.length > 0 && parts.every(({ safety }) => safety === 'inert') && isPlain)
    return { safety: 'inert', isBenign: parts.every(isShownBenign) };
  const splitsLines = /\n|\\n/.test(separator);
  const splitsFields =
    /^\[?\\s\]?[+*]?$/.test(separator) || (/^ \+?$/.test(separator) && !parts.some(({ shaped }) => shaped));
  const piecesOf = (text: string) => text.split(regexOf(given) ? /[\s,]+/ : separator);
  const leavesNoGap = separator.endsWith('+') && methodCall(method.receiver)?.name === 'trim';
  const hasGaps =
    ((splitsLines || splitsFields) && !leavesNoGap) || knownStrings(whole)?.flatMap(piecesOf).includes('');
  const literals = [...literalsIn(whole).flatMap(piecesOf).filter(Boolean), ...(hasGaps && !isFiltered ? [''] : [])];
  if (splitsFields) return { words: FIELD, literals };
  if (splitsLines && (words.sign === LINES.sign || words.by === 'padding')) return { words: ITEM, literals };
  return {
    words: words.count === 'one' ? words : words.by === 'output' ? { ...words, sign: PIECE.sign } : PIECE,
    literals,
  };
}
