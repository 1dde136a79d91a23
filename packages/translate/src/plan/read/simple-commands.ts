import { type Command, type List, type Pipeline, plainText, type SimpleCommand } from '@debash/shell';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { toolFor } from './tool-for.ts';
import { substitutionsIn } from './expand-words.ts';

/** The stages of a pipeline. `isFinal`: nothing comes after it, so that an `exec` makes no difference. */
export function simpleCommands(
  { commands, negated }: Pipeline,
  isFinal: boolean,
  dialect: 'sh' | 'bash',
): Outcome<SimpleCommand[]> {
  return mapAll(commands, (command, at) => {
    if (command.kind !== 'simple')
      return decline('a loop, a condition or a group in a pipeline needs the shell; write it in JavaScript');
    const inner = at > 0 ? substitutionsIn([...command.words, ...command.assignments.map(({ value }) => value)]) : [];
    if (inner.some(({ statements }) => statements.some(({ first }) => readsInput(first.commands[0], dialect))))
      return decline('a `$(…)` reads the pipe; run the commands before it in a call of their own');
    const [, program] = command.words;
    const replacesShell = isFinal && !negated && commands.length === 1 && nameOf(command) === 'exec';
    return replacesShell && program && plainText(program)?.startsWith('-') === false
      ? { ...command, words: command.words.slice(1) }
      : command;
  });
}

/** A program that is not known may read it too. */
function readsInput(command: Command | undefined, dialect: 'sh' | 'bash'): boolean {
  if (command?.kind !== 'simple' || command.redirects.some(({ descriptor }) => descriptor === 0)) return false;
  const tool = toolFor(command, dialect);
  return isDeclined(tool) || (tool.kind === 'filter' && tool.files.length === 0);
}

/** The inside of a list that is only `( … )` or `{ … }`. */
export function withoutGrouping(list: List): List {
  const [statement, ...others] = list.statements;
  const [command, ...later] = statement?.first.commands ?? [];
  const isAlone =
    statement &&
    others.length + later.length + statement.rest.length === 0 &&
    !statement.background &&
    !statement.first.negated;
  const isGroup = command?.kind === 'subshell' || command?.kind === 'group';
  return isAlone && isGroup && command.redirects.length === 0 ? withoutGrouping(command.body) : list;
}

export function nameOf({ words: [first] }: SimpleCommand): string {
  return (first && plainText(first)) ?? '';
}
