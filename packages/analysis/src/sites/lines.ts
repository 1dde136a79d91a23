import {
  type CommandSource,
  HOLE,
  holesOf,
  type HolePlace,
  parseCommand,
  type ParseResult,
  type Span,
} from '@debash/shell';
import type { ts } from 'ts-morph';
import { cached, memoize } from '../collections.ts';
import { LIMITS } from '../limits.ts';
import type { CallSite } from '../site.ts';
import { isPlainIn, literalsIn, unknownsIn } from '../text/query.ts';
import type { Choice, Literal, Text, Unknown } from '../text.ts';
import { nameOf, NO_SIGN } from '../text/name-signs.ts';
import { runsOnWindows, windowsSignIn } from './windows.ts';

/** A stretch of a command line, with the texts that it lies in from the outermost inwards. */
export interface Piece<Leaf = Literal | Unknown> extends Span {
  leaf: Leaf;
  path: readonly Text[];
}

/** One command that a call may run. */
export interface CommandLine {
  source: CommandSource;
  pieces: Piece[];
  /** The piece of each hole. */
  holes: Piece<Unknown>[];
  /** Whether the call can run exactly this text. A list that is built in steps gives only a likeness. */
  exact: boolean;
  /** What shows that it is meant for Windows. Such a line is not parsed. */
  windows: string | undefined;
  parsed: ParseResult | undefined;
  places: ReadonlyMap<number, HolePlace>;
  /** For the script of an inner shell, the program that it is given to. */
  reader?: string;
}

type Row = { leaf: Literal | Unknown; path: readonly Text[] }[];

/**
 * Lines that between them hold every option of every choice. They are not all combinations, whose number explodes:
 * the first line takes each choice's first option, the second line each one's second, and so on.
 */
export const linesOf = memoize(({ command, shell, node, options }: CallSite): CommandLine[] => {
  const windows =
    shell.kind === 'windows'
      ? shell.evidence
      : runsOnWindows(node) || /[a-z_]Win(dows|32)?$/.test((options.node && nameOf(options.node)) ?? '')
        ? 'it runs only on Windows'
        : undefined;
  return command ? rowsOf(command, []).map((row) => lineOf(row, windows)) : [];
});

function rowsOf(text: Text, above: readonly Text[]): Row[] {
  const path = [...above, text];
  switch (text.kind) {
    case 'reference':
      return rowsOf(text.target, path);
    case 'choice':
      return telling(text)
        .flatMap((option) => rowsOf(option, path))
        .slice(0, LIMITS.alternatives);
    case 'concatenation':
      return sideBySide(text.parts.map((part) => rowsOf(part, path)));
    case 'join': {
      const separator: Literal = {
        kind: 'literal',
        text: text.separator,
        node: text.node,
        offsets: undefined,
        foreign: true,
      };
      return sideBySide(
        text.items.flatMap((item, at) => [...(at > 0 ? [rowsOf(separator, path)] : []), rowsOf(item, path)]),
      );
    }
    default:
      return [[{ leaf: text, path }]];
  }
}

/** Where a value is free text anyway, plain words that it may also be add no other kind of line. */
function telling(choice: Choice): Text[] {
  const isFree = (text: Text) => unknownsIn(text).some(({ safety }) => safety === 'raw');
  const first = choice.options.find(isFree);
  const adds = (option: Text) =>
    literalsIn(option).some((text) => !isPlainIn('none', text)) ||
    unknownsIn(option).some(
      ({ parameter, safety }) => parameter !== undefined || (safety !== 'raw' && safety !== 'inert'),
    );
  return first && !adds(first) ? choice.options.filter((option) => option === first || adds(option)) : choice.options;
}

function sideBySide(columns: readonly Row[][]): Row[] {
  const length = columns.reduce((most, rows) => Math.max(most, rows.length), 1);
  return Array.from({ length }, (_, at) => columns.flatMap((rows) => rows[Math.min(at, rows.length - 1)] ?? []));
}

const RECENT_LIMIT = 2000;
const recent = new Map<string, ParseResult>();

/** An editor has the same commands read again at every key, and a wrapper's are read once for each caller. */
export function parseRecent(source: CommandSource): ParseResult {
  if (recent.size > RECENT_LIMIT) recent.clear();
  return cached(recent, `${source.holes.join()}:${source.text}`, () => parseCommand(source));
}

function lineOf(row: Row, windowsOfCall: string | undefined): CommandLine {
  let text = '';
  const pieces = row.map((piece): Piece => {
    const start = text.length;
    text += piece.leaf.kind === 'literal' ? piece.leaf.text : HOLE;
    return { ...piece, start, end: text.length };
  });
  const holes = pieces.filter((piece): piece is Piece<Unknown> => piece.leaf.kind === 'unknown');
  const source = { text, holes: holes.map(({ start }) => start) };
  const first = pieces.find(({ leaf }) => leaf.kind === 'literal' && leaf.text.trim() !== '')?.leaf;
  const windows =
    windowsOfCall ??
    windowsSignIn(text) ??
    (first && runsOnWindows(first.node) ? 'it is built only on Windows' : undefined);
  const parsed = windows === undefined ? parseRecent(source) : undefined;
  const isLikeness = (each: Text) =>
    (each.kind === 'join' && !each.exact) || (each.kind === 'concatenation' && each.opaque === 'edit');
  const exact = !pieces.some(({ path }) => path.some(isLikeness));
  return {
    source,
    pieces,
    holes,
    exact,
    windows,
    parsed,
    places: parsed?.kind === 'parsed' ? holesOf(parsed.script) : new Map(),
  };
}

/** The lines that an inner shell reads, where the script that it is given is made of these pieces of text. */
export function innerLinesOf(parts: readonly (string | Text)[], reader: string, node: ts.Node): CommandLine[] {
  const textOf = (part: string | Text): Text =>
    typeof part === 'string' ? { kind: 'literal', text: part, node, offsets: undefined, foreign: true } : part;
  return sideBySide(parts.map((part) => rowsOf(textOf(part), []))).map((row) => ({
    ...lineOf(row, undefined),
    reader,
  }));
}

/** Where a value stands when the whole of it is taken as one hole. */
export function placeOfValue({ pieces }: CommandLine, value: Text): HolePlace | undefined {
  const isInside = ({ path }: Piece) => path.some(({ node }) => node === value.node);
  const first = pieces.find(isInside);
  const hole: Unknown = {
    kind: 'unknown',
    node: value.node as Unknown['node'],
    safety: 'raw',
    words: NO_SIGN,
    shaped: false,
    literals: [],
  };
  const row = pieces.flatMap((piece) =>
    piece === first ? [{ ...piece, leaf: hole }] : isInside(piece) ? [] : [piece],
  );
  const { holes, places } = lineOf(row, undefined);
  return places.get(holes.findIndex(({ leaf }) => leaf === hole));
}
