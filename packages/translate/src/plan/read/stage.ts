import { isDevice, type ProgramFacts, programOf, programOfCommand, wordText } from '@debash/programs';
import type { SimpleCommand, Word } from '@debash/shell';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import { leadingText, type SingleArgument } from '../../tools/argument.ts';
import { findTool } from '../../tools/table.ts';
import type { Argument, Filter, Native } from '../../tools/tool.ts';
import { assign } from './environment.ts';
import { followRedirects, type Streams } from './follow-redirects.ts';
import type { Hole, Planning, Scope } from '../request.ts';
import { expandArguments, expandSingle, isSplit, substitutionsIn } from './expand-words.ts';

/** One command of a pipeline, with its words and redirects worked out. */
export interface Stage {
  command: SimpleCommand;
  /** As a message names it. */
  name: string;
  facts: ProgramFacts;
  program: SingleArgument;
  args: Argument[];
  /** With the command's own assignments. */
  scope: Scope;
  streams: Streams;
  /** How it can run in process; `undefined` for a program that debash does not translate. */
  tool: Outcome<Filter | Native> | undefined;
  /** Why it cannot be started as a program. */
  builtin: string | undefined;
}

export function readStage(command: SimpleCommand, outer: Scope, planning: Planning): Outcome<Stage> {
  const words = expandArguments(command.words, outer, planning);
  if (isDeclined(words)) return words;
  const [program, ...args] = words;
  if (program === undefined) return decline('a command with no program needs the shell');
  if (program.kind === 'list' || command.words[0]?.parts.some(isSplit))
    return decline('which program runs is known only once the shell has split a value into words');
  const streams = followRedirects(command.redirects, outer, planning);
  if (isDeclined(streams)) return streams;
  if (command.redirects.length > 0 && substitutionsIn(command.assignments.map(({ value }) => value)).length > 0)
    return decline('shells disagree on whether a redirect applies to an assigned `$(…)`; run that first');
  const scope = withAssignments(command, outer, planning);
  if (isDeclined(scope)) return scope;

  const names = program.kind === 'text' ? [program.text] : knownValuesIn(command.words.slice(0, 1), planning.holes);
  if (program.kind === 'value' && names.some((name) => /^\w+=|^(if|for|while|until|case|!)$/.test(name))) {
    return decline('the first word is a value that the shell would read as syntax');
  }
  const facts = factsOf(command, names, planning);
  const stage = { command, name: facts.name, facts, program, args, scope, streams };
  const builtin = names.map((name) => programOf([name]).builtin).find((reason) => reason !== undefined);
  return { ...stage, builtin, tool: toolOf(stage, planning) };
}

/** A value that can only be one program is that program. */
function factsOf(command: SimpleCommand, names: readonly string[], { holes }: Planning): ProgramFacts {
  const [first, ...rest] = command.words;
  const [part, ...glued] = first?.parts ?? [];
  const hole = part?.kind === 'hole' && glued.length === 0 ? holes[part.index] : undefined;
  const name = hole?.kind === 'word' ? (hole.program ?? (names.length === 1 ? names[0] : undefined)) : undefined;
  return name === undefined ? programOfCommand(command) : programOf([name, ...rest.map(wordText)]);
}

/** Whether it may leave a child in the background: the table says so, or it is a script that the table cannot know. */
export function isLikelyToLinger({ facts, program }: Stage): boolean {
  return facts.mayLinger && (facts.known || program.kind !== 'text' || program.text.includes('/'));
}

function withAssignments({ assignments }: SimpleCommand, outer: Scope, planning: Planning): Outcome<Scope> {
  let scope = outer;
  for (const { name, value } of assignments) {
    const next = assign(scope, name, expandSingle(value, scope, planning));
    if (isDeclined(next)) return next;
    scope = next;
  }
  return scope;
}

function toolOf({ command, program, args, scope }: Omit<Stage, 'tool' | 'builtin'>, planning: Planning): Stage['tool'] {
  const tool = program.kind === 'text' ? findTool(program.text) : undefined;
  if (program.kind !== 'text' || tool === undefined) return undefined;
  const setting = [...scope.variables, ...(scope.unexported ?? [])].find(([name, value]) => changesTools(name, value));
  if (setting) return decline(`\`${setting[0]}\` may change what it does`);
  const leading = command.words.filter(
    ({ parts }) => parts.find((part) => part.kind !== 'literal' || /[^-]/.test(part.text))?.kind === 'hole',
  );
  const known = knownValuesIn(leading, planning.holes);
  // A value is data to a tool, but one that is known to be an option or an operator was meant as one.
  if (known.some((text) => /^-|^[!=()]+$/.test(text))) return decline('one of its options is held in a variable');
  if (
    /^(echo|printf)$/.test(program.text) &&
    knownValuesIn(command.words, planning.holes).some((text) => text.includes('\\'))
  ) {
    return decline('a variable holds a backslash that it would interpret');
  }
  const translated = tool.translate({ name: program.text, args, dialect: planning.dialect });
  if (isDeclined(translated) || translated.kind === 'native') return translated;
  if ([...translated.files.map(leadingText), ...known].some(isDevice)) return decline('it reads a device');
  const substitutes = command.words.some(({ parts }) =>
    parts.some((part) => part.kind === 'substitution' || (part.kind === 'parameter' && part.operand)),
  );
  return substitutes ? decline('one of its arguments is the result of an expansion') : translated;
}

function changesTools(name: string, value: SingleArgument | undefined): boolean {
  if (/^(LC_|LANG)/.test(name))
    return value !== undefined && !(value.kind === 'text' && /^(C|POSIX|C\.UTF-?8)$/i.test(value.text));
  return /^(PATH|POSIXLY_CORRECT|_POSIX2_VERSION|GREP_\w+|QUOTING_STYLE|LD_\w+)$/.test(name);
}

function knownValuesIn(words: readonly Word[], holes: readonly Hole[]): string[] {
  return words.flatMap(({ parts }) =>
    parts.flatMap((part) => {
      const hole = part.kind === 'hole' ? holes[part.index] : undefined;
      return hole?.kind === 'word' ? (hole.known ?? []) : [];
    }),
  );
}
