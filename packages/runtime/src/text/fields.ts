import { toolFailure } from '../tool-failure.ts';

/** Splits a line as awk does: at the separator, or else at runs of blanks, with none counted at either end. */
export function fields(line: string, separator?: string | RegExp): string[] {
  if (separator === undefined) return line.match(/[^ \t\n]+/g) || [];
  return line === '' ? [] : line.split(separator);
}

/**
 * awk's `$number`: '' if there is no such field. -1 is `$NF`, -2 is `$(NF-1)`, and so on; as in awk, the one before the
 * first is the whole line, and going further back fails.
 */
export function field(line: string, number: number, separator?: string | RegExp): string {
  const all = fields(line, separator);
  const position = number < 0 ? all.length + 1 + number : number;
  if (position < 0) throw toolFailure('awk', 2, `awk: negative field index $${position}\n`);
  return position === 0 ? line : all[position - 1] || '';
}

/** The fields with some replaced, by their numbers. Empty ones are added to reach a number beyond the last. */
export function withFields(all: readonly string[], changes: Readonly<Record<number, string>>): string[] {
  const length = Math.max(all.length, ...Object.keys(changes).map(Number));
  return Array.from({ length }, (_, at) => (at + 1 in changes ? changes[at + 1] : all[at]) || '');
}

/** Pads text with spaces to a width in characters, as `%10s` does: on the right if the width is negative. */
export function padText(text: string, width: number): string {
  const padding = ' '.repeat(Math.max(0, Math.abs(width) - [...text].length));
  return width < 0 ? text + padding : padding + text;
}
