import { OPTIONS, type Option } from './facts.ts';

const LETTERS: Readonly<Record<string, string>> = {
  e: 'errexit',
  u: 'nounset',
  x: 'xtrace',
  a: 'allexport',
  f: 'noglob',
  E: 'errtrace',
  v: 'verbose',
  h: 'hashall',
  H: 'histexpand',
  B: 'braceexpand',
  T: 'functrace',
};

/** Options that change nothing but stderr, or nothing in a script. */
const HARMLESS = ['xtrace', 'verbose', 'hashall', 'histexpand', 'history', 'functrace', 'extglob', 'checkwinsize'];

export interface OptionChanges {
  changes: [name: Option | 'xtrace', isOn: boolean][];
  unknown: string[];
  /** Where the new arguments of `set` start, if it has any. */
  argumentsAt: number | undefined;
}

/** The words of `set`, of `shopt` or of a `#!` line. One that is known only at run time is `undefined`. */
export function readOptions(builtin: 'set' | 'shopt', words: readonly (string | undefined)[]): OptionChanges {
  const found: OptionChanges = { changes: [], unknown: [], argumentsAt: undefined };
  const change = (name: string, isOn: boolean) => {
    const option = [...OPTIONS, 'xtrace' as const].find((each) => each === name);
    if (option) found.changes.push([option, isOn]);
    else if (!HARMLESS.includes(name) && !(name === 'braceexpand' && isOn)) found.unknown.push(name);
  };
  if (builtin === 'shopt') {
    const [flag = '', ...names] = words;
    if (/^-[qo]*[su][qo]*$/.test(flag)) for (const name of names) change(name ?? '…', flag.includes('s'));
    else found.unknown.push(flag);
    return found;
  }
  if (words.length === 0) found.unknown.push('with no option');
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? '';
    if (word === '--' || word === '-' || !/^[-+]./.test(word))
      return { ...found, argumentsAt: word.startsWith('-') ? at + 1 : at };
    for (const letter of word.slice(1))
      change(letter === 'o' ? (words[++at] ?? '…') : (LETTERS[letter] ?? `-${letter}`), word.startsWith('-'));
  }
  return found;
}
