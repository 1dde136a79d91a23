import { byText } from './orders.ts';

/** A comparison for `Array.prototype.sort`. */
export type LineOrder = (one: string, other: string) => number;

/** The fields that `sort -k` compares, counted from 1. */
export interface SortFields {
  from?: number;
  /** The end of the line by default. */
  to?: number;
  /** Without one, each field starts with the blanks before it. */
  separator?: string;
  skipBlanks?: boolean;
}

/** Orders lines by some of their fields. */
export function byFields(key: SortFields, order: LineOrder = byText): LineOrder {
  const { from = 1, to, separator, skipBlanks } = key;
  const known = new Map<string, string>();
  const keyOf = (line: string): string => {
    let text = known.get(line);
    if (text === undefined) {
      const all = separator === undefined ? line.match(/[ \t]*[^ \t]*/g) || [] : line.split(separator);
      text = all.slice(from - 1, to).join(separator || '');
      if (skipBlanks) text = text.replace(/^[ \t]+/, '');
      known.set(line, text);
    }
    return text;
  };
  return (one, other) => order(keyOf(one), keyOf(other));
}

/** The opposite order. */
export function descending(order: LineOrder): LineOrder {
  return (one, other) => order(other, one);
}

/** Tries each order in turn, until one tells the lines apart. */
export function inTurn(...orders: LineOrder[]): LineOrder {
  return (one, other) => orders.reduce((result, order) => result || order(one, other), 0);
}

/** Sorts, and keeps the first of the lines that the order does not tell apart, as `sort -u` does. */
export function sortUnique(all: readonly string[], order: LineOrder): string[] {
  return [...all].sort(order).filter((line, at, sorted) => at === 0 || order(sorted[at - 1] || '', line) !== 0);
}
