import {
  listsOf,
  plainText,
  type Command,
  type List,
  type Pipeline,
  type SimpleCommand,
  type Word,
} from '@debash/shell';

/** A simple command, past `command` and `builtin`. */
export interface Call {
  /** Absent if it is known only at run time, or if there are no words. */
  name: string | undefined;
  words: Word[];
  args: Word[];
  skipsFunctions: boolean;
}

export function callOf({ words }: SimpleCommand): Call {
  const isPrefix = (at: number) => {
    const [word, next] = [words[at], words[at + 1]];
    return word && next && ['command', 'builtin'].includes(plainText(word) ?? '') && !plainText(next)?.startsWith('-');
  };
  let start = 0;
  while (isPrefix(start)) start++;
  const [first, ...args] = words.slice(start);
  return { name: first && plainText(first), words: words.slice(start), args, skipsFunctions: start > 0 };
}

/** The options at the front of a builtin's arguments. `valued` are the letters that take a value. */
export function flagsOf(
  args: readonly Word[],
  valued = '',
): { flags: Map<string, Word | undefined>; operands: Word[] } {
  const flags = new Map<string, Word | undefined>();
  const operands = [...args];
  for (let [word] = operands; word; [word] = operands) {
    const [first, ...others] = word.parts;
    if (first?.kind !== 'literal' || !/^-./.test(first.text)) break;
    operands.shift();
    if (first.text === '--') break;
    for (const [at, letter] of [...first.text.slice(1)].entries()) {
      const text = first.text.slice(at + 2);
      const glued = [...(text === '' ? [] : [{ ...first, text }]), ...others];
      flags.set(
        letter,
        valued.includes(letter) ? (glued.length > 0 ? { ...word, parts: glued } : operands.shift()) : undefined,
      );
      if (valued.includes(letter)) break;
    }
  }
  return { flags, operands };
}

export function pipelinesOf({ statements }: List): Pipeline[] {
  return statements.flatMap(({ first, rest }) => [first, ...rest.map(({ pipeline }) => pipeline)]);
}

/** The list's one pipeline, if there is nothing else to it. */
export function solePipeline(list: List): Pipeline | undefined {
  const [only, ...others] = pipelinesOf(list);
  return others.length === 0 && !list.statements[0]?.background && !only?.negated ? only : undefined;
}

export function soleCommand(pipeline: Pipeline | undefined): SimpleCommand | undefined {
  const [only, ...others] = pipeline?.commands ?? [];
  return only?.kind === 'simple' && others.length === 0 && !pipeline?.negated ? only : undefined;
}

/** Whether the list is `true` or `:`. */
export function alwaysSucceeds(list: List): boolean {
  const command = soleCommand(solePipeline(list));
  return command?.words.length === 1 && ['true', ':'].includes(callOf(command).name ?? '');
}

/** Whether a `return`, `break` or `continue` inside the command may jump out of it. */
export function jumpsOut(command: Command, loops = 0): boolean {
  if (command.kind === 'simple') {
    const { name, args } = callOf(command);
    const levels = Number((args[0] && plainText(args[0])) ?? 1);
    return name === 'return' || ((name === 'break' || name === 'continue') && levels > loops);
  }
  if (command.kind === 'subshell') return false;
  const depth = loops + Number(['for', 'while', 'until'].includes(command.kind));
  return listsOf(command)
    .flatMap(pipelinesOf)
    .some(({ commands }) => commands.some((each) => jumpsOut(each, depth)));
}

/** The word's text, if it holds no expansion. Unlike `plainText` it takes `*` for itself, as an assignment does. */
export function literalText({ parts }: Word): string | undefined {
  return parts.every((part) => part.kind === 'literal') ? parts.map(({ text }) => text).join('') : undefined;
}

/** The word's one part, leaving aside empty quotes. */
export function solePart({ parts }: Word): Word['parts'][number] | undefined {
  return parts.length === 1 ? parts[0] : undefined;
}

export function isName(text: string | undefined): text is string {
  return text !== undefined && /^[A-Za-z_]\w*$/.test(text);
}
