/** Splits text into lines, without their newlines. Empty text has no lines. */
export function lines(text: string): string[] {
  const all = text.split('\n');
  if (all[all.length - 1] === '') all.pop();
  return all;
}

/** Joins lines into text, with a newline after each. */
export function unlines(all: readonly string[]): string {
  return all.length === 0 ? '' : `${all.join('\n')}\n`;
}

/** Drops all the newlines at the end, as `$(…)` does. */
export function chomp(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.slice(0, end);
}

/** The lines as they are once their text is trimmed: no blank ones at either end, and `['']` if none is left. */
export function trimLines(all: readonly string[]): string[] {
  const filled = all.map((line) => line.trim() !== '');
  const kept = all.slice(filled.indexOf(true), filled.lastIndexOf(true) + 1);
  const [first = '', ...rest] = kept.map((line, at) => (at === kept.length - 1 ? line.trimEnd() : line));
  return [first.trimStart(), ...rest];
}
