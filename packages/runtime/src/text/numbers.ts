import { byText } from './orders.ts';

/** The decimal number that the text starts with, or 0, as awk reads it. */
export function toNumber(text: string): number {
  const [digits = 0] = /^[\t-\r ]*[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/i.exec(text) || [];
  return Number(digits);
}

/** Compares as awk does its input: as numbers if both look like numbers, and otherwise as text. */
export function compareValues(one: string | number, other: string | number): number {
  const isNumeric = (value: string | number) =>
    typeof value === 'number' || /^[ \t]*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[ \t]*$/i.test(value);
  const textOf = (value: string | number) => (typeof value === 'number' ? formatNumber(value) : value);
  if (!isNumeric(one) || !isNumeric(other)) return byText(textOf(one), textOf(other));
  return Number(Number(one) > Number(other)) - Number(Number(one) < Number(other));
}

/** A number as awk prints it: in full if it is whole, and otherwise to six significant digits. */
export function formatNumber(value: number): string {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value === 0 ? '0' : formatFixed(value, 0);
  const isTieAboveEven = /\.\d{4}[02468]50+e/.test(value.toExponential(100));
  const rounded = (isTieAboveEven ? value * (1 - Number.EPSILON) : value).toExponential(5);
  const size = Math.abs(Number(rounded));
  if (size >= 1e-4 && size < 1e6) return String(Number(rounded));
  return rounded.replace(/\.?0*e/, 'e').replace(/(?<=e.)\d$/, '0$&');
}

/** The sum as awk prints it. With nothing to add, its variable is never set, and prints as ''. */
export function formatSum(values: readonly number[]): string {
  return values.length === 0 ? '' : formatNumber(values.reduce((sum, value) => sum + value, 0));
}

/** A number as `%.Nf` prints it. Unlike `toFixed`, it rounds a tie to the even digit. */
export function formatFixed(value: number, decimals: number): string {
  if (Number.isNaN(value)) return 'nan';
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const size = Math.abs(value);
  if (size === Infinity) return `${sign}inf`;
  if (size >= 1e21) return `${sign}${BigInt(size)}${(0).toFixed(decimals).slice(1)}`;
  const exact = size.toFixed(100);
  const end = exact.indexOf('.') + 1 + decimals;
  const kept = exact.slice(0, end).replace(/\.$/, '');
  return sign + (/^50+$/.test(exact.slice(end)) && /[02468]$/.test(kept) ? kept : size.toFixed(decimals));
}
