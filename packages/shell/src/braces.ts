import type { Word, WordPart } from './tree.ts';

/** One unquoted character, or any other part whole. */
type Piece = string | WordPart;

const MAX_WORDS = 10_000;
const SEQUENCE = /^(?:(-?\d+)\.\.(-?\d+)|([a-z])\.\.([a-z])|([A-Z])\.\.([A-Z]))(?:\.\.(-?\d+))?$/;

/**
 * The words that Bash makes of `{a,b}` and `{1..3}`; the word itself if it has none. It is `undefined` for more than
 * 10,000 words, and where the result rests on a value (`{1..${n}}` in a template) or changes a name (`$x{1,2}`).
 */
export function expandBraces(word: Word): Word[] | undefined {
  if (!word.parts.some((part) => isBare(part) && part.text.includes('{'))) return [word];
  const pieces = word.parts.flatMap((part): Piece[] => (isBare(part) ? [...part.text] : [part]));
  const expanded = expand(pieces);
  if (expanded?.length === 1 && expanded[0]?.length === pieces.length) return [word];
  if (expanded?.some(extendsName)) return undefined;
  return expanded?.filter((each) => each.length > 0).map((each) => ({ parts: partsOf(each, word), span: word.span }));
}

function isBare(part: WordPart): part is WordPart & { kind: 'literal' } {
  return part.kind === 'literal' && part.quoting === 'none';
}

function expand(pieces: readonly Piece[]): Piece[][] | undefined {
  for (let open = pieces.indexOf('{'); open >= 0; open = pieces.indexOf('{', open + 1)) {
    const group = groupAt(pieces, open);
    if (group === undefined) continue;
    const [only = []] = group.choices;
    const choices = group.choices.length > 1 ? group.choices.map(expand) : sequenceOf(only);
    if (choices === 'none') continue;
    const endings = expand(pieces.slice(group.close + 1));
    const middles = choices.flatMap((each) => each ?? []);
    if (!endings || choices.includes(undefined) || middles.length * endings.length > MAX_WORDS) return undefined;
    return middles.flatMap((middle) => endings.map((ending) => [...pieces.slice(0, open), ...middle, ...ending]));
  }
  return [[...pieces]];
}

function groupAt(pieces: readonly Piece[], open: number): { choices: Piece[][]; close: number } | undefined {
  const choices: Piece[][] = [];
  for (let at = open + 1, start = at, depth = 0; at < pieces.length; at++) {
    const piece = pieces[at];
    if (depth === 0 && (piece === ',' || piece === '}')) {
      choices.push(pieces.slice(start, at));
      start = at + 1;
      if (piece === '}') return { choices, close: at };
    } else if (piece === '{') depth++;
    else if (piece === '}') depth--;
  }
  return undefined;
}

function sequenceOf(pieces: readonly Piece[]): (Piece[][] | undefined)[] | 'none' {
  const text = pieces.map((piece) => (typeof piece === 'string' ? piece : piece.kind === 'hole' ? '0' : '$')).join('');
  const match = SEQUENCE.exec(text);
  if (match === null) return 'none';
  const [from = '', to = ''] = match.slice(1, 7).filter((each) => each !== undefined);
  const areNumbers = match[1] !== undefined;
  const [first = 0, last = 0] = [from, to].map((end) => (areNumbers ? Number(end) : end.charCodeAt(0)));
  const step = (Math.abs(Number(match[7] ?? 1)) || 1) * (last < first ? -1 : 1);
  const count = Math.floor((last - first) / step) + 1;
  if (count > MAX_WORDS || pieces.some((piece) => typeof piece !== 'string')) return [undefined];
  const width = [from, to].some((end) => /^-?0\d/.test(end)) ? Math.max(from.length, to.length) : 0;
  const padded = (value: number) =>
    value < 0 ? `-${String(-value).padStart(width - 1, '0')}` : String(value).padStart(width, '0');
  const values = Array.from({ length: count }, (_, at) => first + at * step);
  return [values.map((value) => [...(areNumbers ? padded(value) : String.fromCharCode(value))])];
}

function extendsName(pieces: readonly Piece[]): boolean {
  return pieces.some((piece, at) => {
    const next = pieces[at + 1];
    if (typeof piece === 'string' || piece.kind !== 'parameter' || piece.quoting !== 'none') return false;
    const hasNoBraces = piece.span.end - piece.span.start === piece.name.length + 1;
    return hasNoBraces && /^[A-Za-z_]/.test(piece.name) && typeof next === 'string' && /\w/.test(next);
  });
}

function partsOf(pieces: readonly Piece[], { span }: Word): WordPart[] {
  const parts: WordPart[] = [];
  for (const piece of pieces) {
    const last = parts.at(-1);
    if (typeof piece !== 'string') parts.push(piece);
    else if (last && isBare(last)) last.text += piece;
    else parts.push({ kind: 'literal', text: piece, quoting: 'none', span });
  }
  return parts;
}
