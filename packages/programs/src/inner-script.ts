import { HOLE } from '@debash/shell';
import { isListed } from './command-line.ts';
import { type Invocation, invocationAt, programName } from './invocation.ts';
import type { Dialect, Row } from './row.ts';
import { familyOf, rowsOf } from './table/index.ts';

/** Words of a command that another shell reads as a script. */
export interface InnerScript {
  /** The program that hands them to a shell, or is the shell: `ssh`, `su`, `bash`. */
  reader: string;
  /** The index of that program's word. */
  readerIndex: number;
  /** The script is the words from `start` up to `end`, joined by spaces. */
  start: number;
  end: number;
  /** Where in the first word it starts, as after `--command=`. */
  offset: number;
  /** Set if `reader` is itself the shell. Words after the script are then its `$0`, `$1` and so on. */
  dialect: Dialect | undefined;
  /** What the shell's flags turn on. */
  settings: Setting[];
  /** Words that are added to the command reach the script, as they are, as `$0`, `$1` and so on. */
  takesArguments: boolean;
}

export type Setting = 'errexit' | 'pipefail';

/** What these arguments of `set`, or of a shell, turn on. */
export function settingsIn(words: readonly string[]): Setting[] {
  const isNamed = (name: Setting) => words.some((word, at) => word === name && /^-[a-z]*o$/.test(words[at - 1] ?? ''));
  const errexit = isNamed('errexit') || words.some((word) => /^-[a-z]*e[a-z]*$/.test(word));
  return [...(errexit ? ['errexit' as const] : []), ...(isNamed('pipefail') ? ['pipefail' as const] : [])];
}

/** Whether a script for a shell may be among the arguments of the program at this path. */
export function mayRunScript(path: string): boolean {
  const passesOn = (row: Row) => row.launches ?? row.joinsScript ?? row.scriptOptions ?? row.carries ?? row.dialect;
  return familyOf(programName(path)).some((row) => passesOn(row) !== undefined);
}

/** The dialect of the shell at this path, if it is one. */
export function dialectOfShell(path: string): Dialect | undefined {
  const name = programName(path);
  const dialect = rowsOf(name.toLowerCase())[0]?.dialect;
  return dialect === 'windows' || name === name.toLowerCase() ? dialect : undefined;
}

export function innerScriptOf(words: readonly string[], invocations: readonly Invocation[]): InnerScript | undefined {
  const last = invocations.at(-1);
  if (!last) return undefined;
  const isFaithful = invocations.every(({ traits, isKnown }) => isKnown && traits.carries !== 'with-more');
  const own = scriptOf(words, last, isFaithful);
  // A program that has no row may be a launcher too.
  if (own || (last.isKnown && last.traits.carries === undefined)) return own;
  for (let index = last.start + 1; index < words.length; index++) {
    const rows = rowsOf(programName(words[index] ?? ''));
    // `script`, `watch` and `ssh` are too likely to be plain words here.
    const mayRead = rows[0]?.dialect !== undefined || /^(su|flock)$/.test(words[index] ?? '');
    const found = mayRead ? scriptOf(words, invocationAt(words, index), isFaithful) : undefined;
    if (found) return found;
  }
  return undefined;
}

function scriptOf(words: readonly string[], invocation: Invocation, isFaithful: boolean): InnerScript | undefined {
  const { name: reader, start: readerIndex, traits, options, operands } = invocation;
  const { dialect, joinsScript, scriptOptions } = traits;
  const script = (start: number | undefined, end: number, offset = 0): InnerScript | undefined => {
    if (start === undefined || start >= words.length) return undefined;
    const isPosixShell = dialect !== undefined && dialect !== 'windows';
    const settings = isPosixShell ? settingsIn(words.slice(readerIndex + 1, start)) : [];
    const takesArguments = isPosixShell && isFaithful && end === words.length;
    return { reader, readerIndex, start, end, offset, dialect, settings, takesArguments };
  };

  if (dialect === 'windows') {
    const flag = words.findIndex((word, index) => index > readerIndex && /^(\/[ck]|-c(ommand)?)$/i.test(word));
    return flag < 0 ? undefined : script(flag + 1, words.length);
  }
  const [first] = operands;
  if (dialect !== undefined)
    return first !== undefined && options.some(({ flag }) => flag === '-c') ? script(first, first + 1) : undefined;
  if (joinsScript !== undefined) {
    const start = operands[joinsScript];
    const isFirstUnknown = joinsScript > 0 && words[first ?? 0] === HOLE;
    return script(start !== undefined && isFirstUnknown && mayBeHost(words, start) ? start + 1 : start, words.length);
  }
  const value = options.find(({ flag }) => isListed(scriptOptions, flag))?.value;
  return value && script(value.index, value.index + 1, value.offset);
}

/** In `ssh ${options} ${host} …`, the first word was not the host. */
function mayBeHost(words: readonly string[], index: number): boolean {
  const word = words[index] ?? '';
  return /^[^\s@]+@\S+$/.test(word) || (word === HOLE && index + 1 < words.length);
}
