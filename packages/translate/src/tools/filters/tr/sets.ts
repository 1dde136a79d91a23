import { decline, isDeclined, mapAll, type Outcome } from '../../../outcome.ts';

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));

const CLASSES: Readonly<Record<string, RegExp>> = {
  '[:alnum:]': /[A-Za-z\d]/,
  '[:alpha:]': /[A-Za-z]/,
  '[:blank:]': /[ \t]/,
  '[:cntrl:]': /[^ -~]/,
  '[:digit:]': /\d/,
  '[:graph:]': /[!-~]/,
  '[:lower:]': /[a-z]/,
  '[:print:]': /[ -~]/,
  '[:punct:]': /[!-/:-@[-`{-~]/,
  '[:space:]': /\s/,
  '[:upper:]': /[A-Z]/,
  '[:xdigit:]': /[\dA-Fa-f]/,
};

const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const CHARACTER = String.raw`\\[0-7]{1,3}|\\?.`;
const MEMBER = new RegExp(String.raw`\[:\w+:\]|(${CHARACTER})(?:-(${CHARACTER}))?`, 'gs');

/** The characters that a set stands for, in order. */
export function readSet(text: string): Outcome<string[]> {
  const unsupported = decline(`the set \`${text}\` of \`tr\` is not translated`);
  const hasConstruct = /\[[:=]|\[(?:\\[0-7]{1,3}|\\?.)\*|-\[:/s.test(text.replace(/(?<![-\\])\[:\w+:\]/g, '_'));
  if (text === '' || hasConstruct) return unsupported;
  const members = mapAll([...text.matchAll(MEMBER)], ([token, low, high]) => {
    if (low === undefined) return CLASSES[token] ? ASCII.filter((each) => CLASSES[token]?.test(each)) : unsupported;
    const [from, to] = [codeOf(low), codeOf(high ?? low)];
    return from <= to && to < ASCII.length ? ASCII.slice(from, to + 1) : unsupported;
  });
  return isDeclined(members) ? members : members.flat();
}

/** A backslash at the very end, of which `tr` warns, has no code. */
function codeOf(token: string): number {
  if (!token.startsWith('\\')) return token.charCodeAt(0);
  const escaped = token.slice(1);
  return /^[0-7]/.test(escaped) ? parseInt(escaped, 8) : (ESCAPES[escaped] ?? escaped).charCodeAt(0);
}

/** The second set may name a class only to change case, and then the two must line up. */
export function hasUsableClasses([from = '', to = '']: readonly string[]): boolean {
  const shape = (set: string) => set.replace(/\[:(?:upper|lower):\]/g, '[:case:]').replace(/[^[\]\\-]/g, '.');
  return (
    !to.includes('[:') ||
    (!/\[:(?!upper|lower)/.test(from + to) && !to.includes('\\') && !to.includes('-') && shape(from) === shape(to))
  );
}
