import type { Position } from '@debash/engine';
import { printable } from '../terminal.ts';
import type { Look } from './look.ts';

const MOST_LINES = 4;
const PIPED_WIDTH = 160;

/** The lines of a span, underlined. A line that is too long is cut around the start of the span. */
export function frameOf(
  lines: readonly string[],
  start: Position,
  end: Position,
  look: Look,
  paint: (text: string) => string,
): string[] {
  const last = Math.min(end.line, start.line + MOST_LINES - 1);
  const digits = String(last).length;
  const gutter = (label: string) => look.colors.dim(`  ${label.padStart(digits)} │ `);
  const room = Math.max((look.columns ?? PIPED_WIDTH) - digits - 7, 30);
  const frame: string[] = [];
  for (let number = start.line; number <= last; number++) {
    const line = lines[number - 1] ?? '';
    const from = number === start.line ? start.column - 1 : line.length - line.trimStart().length;
    const to = number === end.line ? end.column - 1 : line.length;
    const pieces: Pieces = [line.slice(0, from), line.slice(from, to), line.slice(to)];
    // Some characters take two columns.
    const excess = Math.max(widthOf(fitted(pieces, room).join('')) - room, 0);
    const [before, marked, after] = fitted(pieces, room - excess);
    frame.push(gutter(String(number)) + before + marked + after);
    if (marked || number === start.line) {
      frame.push(gutter('') + ' '.repeat(widthOf(before)) + paint('^'.repeat(Math.max(widthOf(marked), 1))));
    }
  }
  return last < end.line ? [...frame, `${gutter('')}…`] : frame;
}

type Pieces = [before: string, marked: string, after: string];

function fitted([head, middle, tail]: Pieces, room: number): Pieces {
  const shown = (text: string) => printable(text.replaceAll('\t', '  '));
  const cut = (text: string, length: number) =>
    text.length > length ? `${text.slice(0, Math.max(length - 1, 0))}…` : text;
  const lead = shown(head.slice(-2 * room));
  const body = shown(middle.slice(0, 2 * room));
  const leadRoom = Math.max(room - body.length - Math.min(tail.length, 10), 12);
  const before = lead.length > leadRoom ? `…${lead.slice(1 - leadRoom)}` : lead;
  const marked = cut(body, room - before.length);
  return [
    before,
    marked,
    marked === body ? cut(shown(tail.slice(0, 2 * room)), room - before.length - marked.length) : '',
  ];
}

function widthOf(text: string): number {
  if (/^[ -~…␀-␟]*$/.test(text)) return text.length;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Most code is ASCII, and needs no tables.
  const { eastAsianWidth }: typeof import('get-east-asian-width') = require('get-east-asian-width');
  const widths = Array.from(new Intl.Segmenter().segment(text), ({ segment }) =>
    eastAsianWidth(segment.codePointAt(0) ?? 0),
  );
  return widths.reduce((sum: number, width) => sum + width, 0);
}
