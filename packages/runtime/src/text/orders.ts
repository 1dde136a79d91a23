import { upperAscii } from './ascii-case.ts';

/** The order of a bare `.sort()`. */
export function byText(one: string, other: string): number {
  return one < other ? -1 : Number(one > other);
}

/** Orders by the decimal number that the text starts with, as `sort -n` does. Text with none counts as 0. */
export function byNumber(one: string, other: string): number {
  const [first, second] = [leadingDecimal(one), leadingDecimal(other)];
  if (first.value !== second.value) return first.value < second.value ? -1 : 1;
  // Numbers that differ beyond the precision of a double.
  const digits = first.whole.length - second.whole.length || byText(first.digits, second.digits);
  return first.value < 0 ? -digits : digits;
}

/** Orders sizes such as 900K and 1.5M, as `sort -h` does: by unit, then by number. */
export function byHumanSize(one: string, other: string): number {
  return sizeUnitRank(one) - sizeUnitRank(other) || byNumber(one, other);
}

/** Orders text with a to z taken as A to Z, as `sort -f` does. */
export function byFoldedCase(one: string, other: string): number {
  return byText(upperAscii(one), upperAscii(other));
}

/** Orders whole numbers of any length that have no leading zeros. */
export function byDigits(one: string, other: string): number {
  return one.length - other.length || byText(one, other);
}

function leadingDecimal(text: string): { value: number; whole: string; digits: string; unit: string } {
  const [, sign = '', whole = '', part = '', unit = ''] = /^[ \t]*(-?)0*(\d*)(?:\.(\d*[1-9]|)0*)?(.?)/.exec(text) || [];
  return { value: Number(`${sign}0${whole}.${part}`), whole, digits: whole + part, unit };
}

function sizeUnitRank(text: string): number {
  const { value, unit } = leadingDecimal(text);
  return Math.sign(value) * ([...'KMGTPEZY'].indexOf(unit === 'k' ? 'K' : unit) + 1);
}
