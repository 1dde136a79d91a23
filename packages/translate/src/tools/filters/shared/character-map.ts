import { helper, method, regex } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { plainReplacement } from './line-code.ts';

const SMALL_LETTERS = 'abcdefghijklmnopqrstuvwxyz';
const CAPITALS = SMALL_LETTERS.toUpperCase();

/** The source of a regex for one of the characters, or with `complement` for any other. */
export function setSource(characters: Iterable<string>, complement = false): string {
  const codes = [...new Set(characters)].map((each) => each.codePointAt(0) ?? 0).sort((one, other) => one - other);
  const [only] = codes;
  if (only !== undefined && codes.length === 1 && !complement) {
    return String.fromCodePoint(only).replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
  }
  const runs: number[][] = [];
  for (const code of codes) {
    const last = runs.at(-1);
    if (last?.at(-1) === code - 1) last.push(code);
    else runs.push([code]);
  }
  const members = runs.map((run) => {
    const spelt = run.map((code) => String.fromCodePoint(code).replace(/[\\\]^-]/, '\\$&'));
    return run.length > 3 ? `${spelt[0]}-${spelt.at(-1)}` : spelt.join('');
  });
  return `[${complement ? '^' : ''}${members.join('')}]`;
}

/** The text with each character that is a key replaced by its value. */
export function mapCharacters(text: Expression, table: ReadonlyMap<string, string>): Expression {
  const changed = [...table].filter(([from, to]) => from !== to);
  const [from, to] = [changed.map(([each]) => each).join(''), changed.map(([, each]) => each).join('')];
  const [target] = to;
  if (target === undefined) return text;
  if (from === SMALL_LETTERS && to === CAPITALS) return helper('upperAscii', text);
  if (from === CAPITALS && to === SMALL_LETTERS) return helper('lowerAscii', text);
  if (new Set(to).size > 1) return helper('translateCharacters', text, from, to);
  const flags = /[\u{10000}-\u{10ffff}]/u.test(from) ? 'gu' : 'g';
  return method(text, 'replace', regex(setSource(from), flags), plainReplacement(target));
}
