import { HOLE } from '@debash/shell';
import { isListed } from './command-line.ts';
import { type Invocation, invocationAt, programName } from './invocation.ts';
import type { Dialect } from './row.ts';
import { rowsOf } from './table/index.ts';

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
}

/** The dialect of the shell at this path, if it is one. */
export function dialectOfShell(path: string): Dialect | undefined {
  const name = programName(path);
  const dialect = rowsOf(name.toLowerCase())[0]?.dialect;
  return dialect === 'windows' || name === name.toLowerCase() ? dialect : undefined;
}

export function innerScriptOf(words: readonly string[], last: Invocation): InnerScript | undefined {
  const { traits } = last;
  const own = scriptOf(words, last);
  if (own || traits.filter || traits.builtin !== undefined || traits.dialect !== undefined) return own;
  // `docker exec`, `xargs`, `find -exec` and many a launcher that has no row pass on a command, somewhere in their words.
  for (let index = last.start + 1; index < words.length; index++) {
    const [row] = rowsOf(programName(words[index] ?? ''));
    const mayRead = row?.dialect !== undefined || /^(su|flock)$/.test(words[index] ?? '');
    const found = mayRead ? scriptOf(words, invocationAt(words, index)) : undefined;
    if (found) return found;
  }
  return undefined;
}

function scriptOf(words: readonly string[], invocation: Invocation): InnerScript | undefined {
  const { name: reader, start: readerIndex, traits, options, operands } = invocation;
  const { dialect, joinsScript, scriptOptions } = traits;
  const script = (start: number | undefined, end: number, offset = 0) =>
    start === undefined || start >= words.length ? undefined : { reader, readerIndex, start, end, offset, dialect };

  if (dialect === 'windows') {
    const flag = words.findIndex((word, index) => index > readerIndex && /^(\/[ck]|-c(ommand)?)$/i.test(word));
    return flag < 0 ? undefined : script(flag + 1, words.length);
  }
  const [first] = operands;
  if (dialect !== undefined)
    return first !== undefined && options.some(({ flag }) => flag === '-c') ? script(first, first + 1) : undefined;
  if (joinsScript !== undefined) {
    const start = operands[joinsScript];
    // In `ssh ${options} user@host …`, the first word was not the host.
    const isHost = joinsScript > 0 && words[first ?? 0] === HOLE && /^[^\s@]+@\S+$/.test(words[start ?? 0] ?? '');
    return script(start !== undefined && isHost ? start + 1 : start, words.length);
  }
  const value = options.find(({ flag }) => isListed(scriptOptions, flag))?.value;
  return value && script(value.index, value.index + 1, value.offset);
}
