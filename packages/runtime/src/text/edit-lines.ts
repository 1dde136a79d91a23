import { lines, unlines } from './lines.ts';

/** `lines(text).slice(start, end)` as text. A last line with no newline stays without one. */
export function sliceLines(text: string, start: number, end = Infinity): string {
  const all = lines(text);
  const sliced = unlines(all.slice(start, end));
  return end >= all.length ? endedLike(text, sliced) : sliced;
}

/** `lines(text).map(change)` as text. A last line with no newline stays without one. */
export function mapLines(text: string, change: (line: string, index: number, all: string[]) => string): string {
  return endedLike(text, unlines(lines(text).map(change)));
}

/** `lines(text).filter(test)` as text. A last line with no newline stays without one. */
export function filterLines(text: string, test: (line: string, index: number, all: string[]) => boolean): string {
  let keepsLast = false;
  const kept = unlines(lines(text).filter((line, index, all) => (keepsLast = test(line, index, all))));
  return keepsLast ? endedLike(text, kept) : kept;
}

/** The lines in reverse. As with `tac`, a last line with no newline runs into the one that was before it. */
export function reverseLines(text: string): string {
  const all = text.split('\n');
  const unended = all.pop() || '';
  return unended + unlines(all.reverse());
}

function endedLike(original: string, text: string): string {
  return original.endsWith('\n') ? text : text.slice(0, -1);
}
