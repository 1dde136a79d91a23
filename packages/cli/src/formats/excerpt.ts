import { printable } from '../terminal.ts';

const LINE_BREAK = /[\r\n\u2028\u2029]/;
const SURELY_NARROW = /^[ -\u10ff\u2000-\u22ff\u2400-\u241f]$/;
/** How much of what comes before the subject survives a cut. */
const LEAD = 12;

interface Span {
  start: number;
  end: number;
}

interface Cell {
  text: string;
  offset: number;
}

export interface Marking {
  /** The columns that the excerpt may take. */
  room: number;
  marks: readonly Span[];
  paint(text: string): string;
}

/** The lines that hold a span, as one line. One that is too long is cut so that the start of the span shows. */
export function excerptOf(text: string, subject: Span, { room, marks, paint }: Marking): string {
  const cells = fitted(cellsAround(text, subject, room), subject, room);
  const isMarked = ({ offset }: Cell) => marks.some(({ start, end }) => start <= offset && offset < end);
  const runs: { text: string; marked: boolean }[] = [];
  for (const cell of cells) {
    const last = runs.at(-1);
    if (last?.marked === isMarked(cell)) last.text += cell.text;
    else runs.push({ text: cell.text, marked: isMarked(cell) });
  }
  return runs.map((run) => (run.marked ? paint(run.text) : run.text)).join('');
}

/** Each character, with one space for any run of white space. Far more than can be shown is not read. */
function cellsAround(text: string, { start, end }: Span, room: number): Cell[] {
  const reach = 20 * room;
  const before =
    text
      .slice(Math.max(start - reach, 0), start)
      .split(LINE_BREAK)
      .at(-1) ?? '';
  const last = Math.min(end, start + reach);
  const after = text.slice(last, last + reach).split(LINE_BREAK)[0] ?? '';
  const from = start - before.trimStart().length;
  const shown = text.slice(from, last + after.length).trimEnd();
  return Array.from(shown.matchAll(/(\s+)|[^]/gu), ({ 0: character, 1: space, index }) => ({
    text: space ? ' ' : printable(character),
    offset: from + index,
  }));
}

function fitted(cells: Cell[], subject: Span, room: number): Cell[] {
  const cut: Cell = { text: '…', offset: -1 };
  const lead = cells.filter(({ offset }) => offset < subject.start).length;
  const excess = widthOf(cells.filter(({ offset }) => offset < subject.end)) - room + 2;
  const dropped = Math.min(excess, lead - LEAD);
  const kept = widthOf(cells) > room && dropped > 1 ? [cut, ...cells.slice(dropped)] : cells;
  if (widthOf(kept) <= room) return kept;
  let width = 1;
  return [...kept.filter((cell) => (width += widthOf([cell])) <= room), cut];
}

function widthOf(cells: readonly Cell[]): number {
  return cells.reduce((sum, { text }) => sum + (SURELY_NARROW.test(text) ? 1 : columnsOf(text)), 0);
}

function columnsOf(character: string): number {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Most code is ASCII, and needs no tables.
  const { eastAsianWidth }: typeof import('get-east-asian-width') = require('get-east-asian-width');
  return eastAsianWidth(character.codePointAt(0) ?? 0);
}
