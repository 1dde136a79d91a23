import { exit } from './status.ts';
import { echoError } from './streams.ts';

/** Ends the program with a complaint, as a shell does at `${name:?message}`. */
export function abort(message: string, status = 1): never {
  echoError(message);
  return exit(status);
}

/** `set -u`: a variable of the environment, which must be set. */
export function requireEnv(name: string, status = 1): string {
  const value = process.env[name];
  return value === undefined ? abort(`${name} is not set`, status) : value;
}

/** A variable that came from the environment stays there when it is changed. */
export function updateEnv(name: string, value: string | number | boolean): void {
  if (name in process.env) process.env[name] = String(value);
}

/** `export` of words such as `NAME=value`. */
export function exportAll(assignments: readonly string[]): void {
  for (const each of assignments) {
    const [, name, value] = /^([A-Za-z_]\w*)(?:=(.*))?$/s.exec(each) || [];
    if (name === undefined) echoError(`export: ${each}: not a name`);
    else if (value !== undefined) process.env[name] = value;
  }
}

/** Text as an operand of `$(( … ))`: empty text and a name count as 0, and a leading zero means octal. */
export function toInteger(text: string | undefined = ''): number {
  const [, sign, base, digits = ''] = /^\s*([+-]?)\s*(0x|\d+#|0)?(\w*)\s*$/i.exec(text) || [];
  if (sign !== undefined && !base && /^[a-z_]/i.test(digits))
    return toInteger(process.env[digits] === text ? '' : process.env[digits]);
  const radix = !base ? 10 : base === '0' ? 8 : parseInt(base, 10) || 16;
  const isValid = sign !== undefined && Array.from(digits).every((digit) => parseInt(digit, 36) < radix);
  return isValid ? parseInt(`${sign}0${digits}`, radix) + 0 : abort(`${text}: not a whole number`);
}

/** Text as an operand of `[ a -lt b ]`. Anything but a whole number gives NaN, for which no comparison holds. */
export function wholeNumber(text: string | undefined = ''): number {
  if (/^\s*[+-]?\d+\s*$/.test(text)) return Number(text);
  echoError(`${text}: not a whole number`);
  return NaN;
}

/** A divisor, which must not be 0. */
export function nonZero(divisor: number): number {
  return divisor === 0 ? abort('division by 0') : divisor;
}

/** `${text:offset:length}`, and the same of a list, where the numbers may be negative. */
export function sliceOf<Whole extends string | string[]>(whole: Whole, offset: number, length = Infinity): Whole {
  const start = offset < 0 ? whole.length + offset : offset;
  const end = length < 0 ? whole.length + length : start + length;
  if (start >= 0 && start <= whole.length && end < start) return abort(`${length}: the length ends before the start`);
  return (start < 0 ? whole.slice(0, 0) : whole.slice(start, end)) as Whole;
}

/** Takes arguments off the front and gives 0, or leaves them and gives 1 if there are too few. */
export function shift(args: string[], count = 1): number {
  if (!(count >= 0 && count <= args.length)) return 1;
  args.splice(0, count);
  return 0;
}

/** The keys of a table in the order in which Bash 5 lists them: by their hash, and the newest first among equals. */
export function keysOf(table: ReadonlyMap<string, string>): string[] {
  const step = (hash: number, byte: number) => Math.imul(hash, 16777619) ^ ((byte << 24) >> 24);
  const bucket = (key: string) => Buffer.from(key).reduce(step, 2166136261) & 1023;
  return [...table.keys()].reverse().sort((left, right) => bucket(left) - bucket(right));
}

/** The values of a table, in the order of `keysOf`. */
export function valuesOf(table: ReadonlyMap<string, string>): string[] {
  return keysOf(table).map((key) => table.get(key) || '');
}
