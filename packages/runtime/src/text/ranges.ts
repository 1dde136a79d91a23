import { lines, unlines } from './lines.ts';

type LineTest = (line: string, index: number, all: string[]) => boolean;

/**
 * A test, for one pass of `filter`, for the lines from each that passes `opens` through the next that passes `closes`.
 * With `sameLine` a line can close the range that it opens, as in awk. With `invert` it picks the other lines.
 */
export function between(opens: LineTest, closes: LineTest, { sameLine = false, invert = false } = {}): LineTest {
  let isOpen = false;
  return (line, index, all) => {
    const isInside = isOpen || opens(line, index, all);
    if (isInside) isOpen = (!isOpen && !sameLine) || !closes(line, index, all);
    return isInside !== invert;
  };
}

/** The text through the first line that passes the test, which gets its newline; or all of it, if none does. */
export function throughFirst(text: string, test: LineTest): string {
  const all = lines(text);
  const last = all.findIndex(test);
  return last < 0 ? text : unlines(all.slice(0, last + 1));
}
