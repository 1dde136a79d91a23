import { plainText, type List, type Pipeline, type SimpleCommand, type Statement, type Word } from '@debash/shell';
import { helper, optionsArgument } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../outcome.ts';
import { expectsFailure } from '../status.ts';
import { leadingText, looseOf, stringOf } from '../tools/argument.ts';
import type { Planning, Scope } from './request.ts';
import { assign, readStage, type Stage } from './stage.ts';
import { expandArguments, expandSingle } from './words.ts';

/** One pipeline of a list. `cd`, `export`, `unset` and `set` are no steps: they shape the ones after them. */
export interface Step {
  /** How it is joined to the step before it. */
  after: 'start' | '&&' | '||';
  stages: Stage[];
  /** A failure here is a failure of the whole call. */
  decisive: boolean;
  pipefail: boolean;
  /** The folder of the `cd` right before it. Evaluating this throws if that `cd` would have failed. */
  enters: Expression | undefined;
}

/** Steps joined by `&&` and `||`. */
export interface Chain {
  steps: Step[];
  /** Whether its status is the call's: it comes last, and does not end in `|| true`. */
  counts: boolean;
}

interface State {
  scope: Scope;
  enters: Expression | undefined;
  errexit: boolean;
  pipefail: boolean;
}

type Link = { after: Step['after']; pipeline: Pipeline };

/** Whether the author expects that the stage may fail. */
export function mayFail({ command }: Stage, { stages }: Step): boolean {
  return expectsFailure(
    command,
    stages.map((stage) => stage.command),
  );
}

export function readChains(list: List, scope: Scope, planning: Planning): Outcome<Chain[]> {
  const statements = withoutGrouping(list).statements;
  if (statements.some(({ background }) => background))
    return decline('`&` leaves a job running, which needs the shell');
  const state: State = { scope, enters: undefined, errexit: false, pipefail: false };
  const chains: Chain[] = [];
  for (const [at, statement] of statements.entries()) {
    const strict = state.errexit;
    const chain = readChain(statement, at === statements.length - 1, state, planning);
    if (isDeclined(chain)) return chain;
    const previous = chains.at(-1);
    const [first, ...rest] = chain.steps;
    if (first === undefined) continue;
    if (previous?.counts !== true) chains.push(chain);
    else if (strict && chain.counts && rest.every(({ after }) => after === '&&'))
      previous.steps.push({ ...first, after: '&&' }, ...rest);
    else return decline('`set -e` is translated only for a plain run of commands');
  }
  return chains;
}

function withoutGrouping(list: List): List {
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

function readChain(statement: Statement, isLast: boolean, state: State, planning: Planning): Outcome<Chain> {
  const links: Link[] = [
    { after: 'start', pipeline: statement.first },
    ...statement.rest.map(({ operator, pipeline }) => ({ after: operator, pipeline })),
  ];
  const final = links.at(-1);
  const isExcused = final !== undefined && final.after !== '&&' && succeeds(final.pipeline, isLast);
  if (isExcused) links.pop();
  if (state.errexit && !isLast && !isExcused && links.length > 1)
    return decline('`set -e` is translated only for a plain run of commands');
  const counts = (isLast || state.errexit) && !isExcused;

  const steps: Step[] = [];
  for (const [at, { after, pipeline }] of links.entries()) {
    const later = links.slice(at + 1);
    const commands = simpleCommands(pipeline, isLast && later.length === 0 && !isExcused);
    if (isDeclined(commands)) return commands;
    const [first] = commands;
    const change = commands.length === 1 && first ? STATE_CHANGES.get(nameOf(first)) : undefined;
    if (first && change) {
      const problem = checkStateChange(
        first,
        { after, later, isLast, isFirst: steps.length === 0, errexit: state.errexit },
        planning,
      );
      const changed =
        problem ?? change(first.words.slice(1), state, planning, counts && later.every((link) => link.after === '&&'));
      if (isDeclined(changed)) return changed;
      continue;
    }
    const stages = mapAll(commands, (command) => readStage(command, state.scope, planning));
    if (isDeclined(stages)) return stages;
    const decisive = counts && later.every((link) => link.after === '&&');
    steps.push({
      after: steps.length === 0 ? 'start' : after,
      stages,
      decisive,
      pipefail: state.pipefail,
      enters: state.enters,
    });
    state.enters = undefined;
  }
  return { steps, counts };
}

function succeeds({ commands, negated }: Pipeline, isLast: boolean): boolean {
  const [command] = commands;
  if (negated || commands.length > 1 || command?.kind !== 'simple' || command.redirects.length > 0) return false;
  const line = command.words.map((word) => plainText(word) ?? '?').join(' ');
  return line === 'true' || line === ':' || (isLast && line === 'exit 0');
}

function simpleCommands({ commands, negated }: Pipeline, isFinal: boolean): Outcome<SimpleCommand[]> {
  if (negated) return decline('`!` is not translated');
  return mapAll(commands, (command) => {
    if (command.kind !== 'simple')
      return decline(
        `${COMPOUND_NAMES[command.kind] ?? `\`${command.kind}\``} needs the shell; write it in JavaScript`,
      );
    const replacesShell = isFinal && commands.length === 1 && nameOf(command) === 'exec' && command.words.length > 1;
    const [, program] = command.words;
    return replacesShell && program && plainText(program)?.startsWith('-') === false
      ? { ...command, words: command.words.slice(1) }
      : command;
  });
}

const COMPOUND_NAMES: Readonly<Record<string, string>> = {
  subshell: '`( … )`',
  group: '`{ … }`',
  'bash-test': '`[[ … ]]`',
  function: 'a function',
};

function nameOf({ words: [first] }: SimpleCommand): string {
  return (first && plainText(first)) ?? '';
}

interface Position {
  after: Step['after'];
  later: Link[];
  isLast: boolean;
  isFirst: boolean;
  errexit: boolean;
}

/** A change of state can be folded into the later steps only if every one of them that runs is sure to see it. */
function checkStateChange(command: SimpleCommand, position: Position, planning: Planning): Outcome<undefined> {
  const { after, later, isLast, isFirst, errexit } = position;
  const name = nameOf(command);
  const uncertain = decline(`whether later commands see this \`${name}\` depends on what fails`);
  if (command.redirects.length + command.assignments.length > 0)
    return decline(`\`${name}\` with a redirect or an assignment needs the shell`);
  if (after === '||' || later[0]?.after === '||') return uncertain;
  const fallback = later.findIndex((link) => link.after === '||');
  const onlyEchoes = later.slice(fallback).every(({ pipeline }) => isPlainEcho(pipeline));
  if (name === 'cd' && later.length === 0) {
    if (isLast || !isFirst) return decline('nothing runs in the folder of the last `cd`');
    if (!errexit)
      planning.changes.push({
        tier: 'unsafe',
        text: 'If the folder of `cd` is missing, the call fails instead of going on where it was.',
      });
    return undefined;
  }
  const isSure = isFirst && name !== 'cd';
  return isSure || (isLast && (fallback < 0 || onlyEchoes)) ? undefined : uncertain;
}

function isPlainEcho({ commands: [command, ...others] }: Pipeline): boolean {
  if (command?.kind !== 'simple' || others.length + command.redirects.length > 0) return false;
  return nameOf(command) === 'echo' && command.words.every((word) => plainText(word) !== undefined);
}

type StateChange = (words: Word[], state: State, planning: Planning, decisive: boolean) => Outcome<undefined>;

const STATE_CHANGES = new Map<string, StateChange>([
  ['cd', changeFolder],
  ['export', exportVariables],
  ['unset', unsetVariables],
  ['set', setOptions],
]);

function changeFolder(words: Word[], state: State, planning: Planning, decisive: boolean): Outcome<undefined> {
  const args = expandArguments(words, state.scope, planning);
  if (isDeclined(args)) return args;
  const [folder] = args;
  if (folder === undefined || args.length > 1 || folder.kind === 'list' || leadingText(folder).startsWith('-')) {
    return decline('`cd` is translated only with one plain folder');
  }
  const { cwd } = state.scope;
  // A missing `cwd` throws too, though with another status; and `cd` resolves `..` before links, unlike the system.
  const isPlain =
    decisive &&
    !planning.tracksFolder &&
    planning.caller.failure === 'any' &&
    cwd === undefined &&
    folder.kind === 'text' &&
    /^(?!.*\.\.)./.test(folder.text);
  const entered = isPlain
    ? stringOf(folder)
    : helper('existingFolder', looseOf(folder), ...optionsArgument(state.scope.entered ? { from: cwd } : { cwd }));
  state.scope = { ...state.scope, cwd: entered, entered: true };
  state.enters = entered;
  return undefined;
}

function exportVariables(words: Word[], state: State, planning: Planning): Outcome<undefined> {
  const before = state.scope;
  if (words.length === 0) return decline('`export` with no names prints the shell’s variables');
  for (const word of words) {
    const [first, ...rest] = word.parts;
    const name =
      first?.kind === 'literal' && first.quoting === 'none' ? /^([A-Za-z_]\w*)=/.exec(first.text)?.[1] : undefined;
    if (first?.kind !== 'literal' || name === undefined)
      return decline('`export` is translated only as `export NAME=value`');
    const parts = [{ ...first, text: first.text.slice(name.length + 1) }, ...rest];
    if (parts.some((part) => part.kind === 'literal' && part.quoting === 'none' && part.text.includes('~'))) {
      return decline('shells disagree on `~` in `export`; use `$HOME`');
    }
    const scope = assign(state.scope, name, expandSingle({ ...word, parts }, before, planning));
    if (isDeclined(scope)) return scope;
    state.scope = scope;
  }
  return undefined;
}

function unsetVariables(words: Word[], state: State): Outcome<undefined> {
  for (const word of words) {
    const name = plainText(word);
    const scope =
      name === undefined || name === 'PATH'
        ? decline('`unset` is translated only with plain names')
        : assign(state.scope, name, undefined);
    if (isDeclined(scope)) return scope;
    state.scope = scope;
  }
  return undefined;
}

function setOptions(words: Word[], state: State): Outcome<undefined> {
  const line = words.map((word) => plainText(word) ?? '?').join(' ');
  if (!/^(-e|-e?o pipefail|-e -o pipefail|-o pipefail -e|-o errexit)$/.test(line))
    return decline(`\`set ${line}\` is not translated`);
  state.errexit ||= /-e|errexit/.test(line);
  state.pipefail ||= line.includes('pipefail');
  return undefined;
}
