import { type List, type Pipeline, plainText, type SimpleCommand, type Statement } from '@debash/shell';
import { helper } from '../code/build.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../outcome.ts';
import { expectsFailure } from '../status.ts';
import { nameOf, simpleCommands, withoutGrouping } from './commands.ts';
import type { Planning, Scope } from './request.ts';
import { readStage } from './stage.ts';
import { type State, stateChangeOf } from './state.ts';
import type { Chain, Entry, Joint } from './steps.ts';

type Link = { after: Joint; pipeline: Pipeline };

/** A statement, without a `|| true` or an `exit` at its end. */
interface Reading {
  links: Link[];
  isLast: boolean;
  isExcused: boolean;
  counts: boolean;
  /** An `exit` whose status takes the place of the failure's own. */
  exit: { after: Joint; status: number } | undefined;
}

/** Follows a list from left to right, and gives each command the folder and the variables that it would have. */
export function readChains(list: List, scope: Scope, planning: Planning): Outcome<Chain[]> {
  const { statements } = withoutGrouping(list);
  if (statements.some(({ background }) => background))
    return decline('`&` leaves a job running, which needs the shell');
  const state: State = { scope, enters: undefined };
  const chains = mapAll(statements, (statement, at) => {
    const { scope: before } = state;
    const isLast = at === statements.length - 1;
    const reading = readEnding(statement, isLast, before, planning);
    const chain = isDeclined(reading) ? reading : readChain(reading, state, planning);
    const startsErrexit = state.scope.errexit && !before.errexit && statement.rest.length > 0 && !isLast;
    return startsErrexit ? decline('`set -e` is joined to the next command; put a `;` after it') : chain;
  });
  if (isDeclined(chains)) return chains;
  return state.enters ? UNCHECKED_FOLDER : chains.filter(({ entries }) => entries.length > 0);
}

const UNCHECKED_FOLDER = decline('a failure of `cd` would not be noticed in time; use the `cwd` option');

function readEnding(statement: Statement, isLast: boolean, { errexit }: Scope, planning: Planning): Outcome<Reading> {
  const all: Link[] = [
    { after: 'start', pipeline: statement.first },
    ...statement.rest.map(({ operator, pipeline }) => ({ after: operator, pipeline })),
  ];
  const { after, pipeline } = all.at(-1) ?? { after: 'start', pipeline: statement.first };
  const line = plainLine(pipeline);
  const shortened = { links: all.slice(0, -1), isLast, isExcused: false, counts: true, exit: undefined };
  if (after !== '&&' && (line === 'true' || line === ':' || (isLast && line === 'exit 0')))
    return { ...shortened, isExcused: true, counts: false };

  const status = /^exit [1-9]\d{0,2}$/.test(line) ? Number(line.slice(5)) % 256 : 0;
  if (after === '||' && (line === 'exit' || (status > 0 && planning.caller.failure === 'any'))) return shortened;
  if (status > 0 && (after === '||' || isLast)) return { ...shortened, exit: { after, status } };
  // `set -e` spares a negated pipeline, and each but the last of a chain.
  if (errexit && !isLast && (after === '&&' || (after === '||' && pipeline.negated)))
    return decline('under `set -e`, only some failures of this `&&` or `!` end the script; use `;` or `|| exit`');
  return { ...shortened, links: all, counts: isLast || (errexit === true && !pipeline.negated) };
}

/** The words of a pipeline that is one command with nothing else to it. */
function plainLine({ commands: [command, ...others], negated }: Pipeline): string {
  if (negated || command?.kind !== 'simple') return '';
  if (others.length + command.redirects.length + command.assignments.length > 0) return '';
  return command.words.map((word) => plainText(word) ?? '?').join(' ');
}

function readChain(reading: Reading, state: State, planning: Planning): Outcome<Chain> {
  const { links, isLast, isExcused, exit } = reading;
  const chain: Chain = { entries: [], counts: reading.counts };
  const { entries } = chain;
  const add = (entry: Entry) => entries.push(entries.length === 0 ? { ...entry, after: 'start' } : entry);
  const followsFolder = state.enters !== undefined;

  for (const [at, { after, pipeline }] of links.entries()) {
    const later = links.slice(at + 1);
    const commands = simpleCommands(pipeline, isLast && later.length === 0 && !isExcused && !exit, planning.dialect);
    if (isDeclined(commands)) return commands;
    const isFinal = reading.counts && later.every((link) => link.after === '&&');
    const decisive = isFinal && !exit && !pipeline.negated;
    const [first] = commands;
    const change = first && commands.length === 1 && !pipeline.negated ? stateChangeOf(first) : undefined;

    if (first && change) {
      const isHeedless =
        nameOf(first) === 'cd' && links.length === 1 && !reading.counts && !isExcused && !expectsFailure(first);
      if (isHeedless) {
        planning.changes.push({ tier: 'unsafe', text: HEEDLESS_CD });
        chain.counts = true;
      } else {
        const problem = checkStateChange(first, { after, later, isLast, isFinal, isFirst: at === 0 });
        if (problem) return problem;
      }
      const wasEntering = state.enters !== undefined;
      const statusCounts = later.length > 0 || reading.counts;
      const actions = change(first, state, { planning, decisive: decisive || isHeedless, isFinal, statusCounts });
      if (isDeclined(actions)) return actions;
      if (wasEntering && actions.length > 0) return UNCHECKED_FOLDER;
      for (const action of actions) add({ ...action, kind: 'action', after: after === 'start' ? '&&' : after });
      continue;
    }

    if (followsFolder && state.enters && !decisive) return UNCHECKED_FOLDER;
    const stages = mapAll(commands, (command) => readStage(command, state.scope, planning));
    if (isDeclined(stages)) return stages;
    const pipefail = state.scope.pipefail === true;
    add({ kind: 'step', after, stages, negated: pipeline.negated, decisive, pipefail, enters: state.enters });
    state.enters = undefined;
  }

  if (exit && state.enters) return UNCHECKED_FOLDER;
  if (exit && (entries.length > 0 || exit.after !== '||'))
    add({
      kind: 'action',
      after: exit.after,
      code: helper('failWith', exit.status),
      canFail: true,
      variable: undefined,
    });
  return chain;
}

const HEEDLESS_CD = 'If the folder of `cd` is missing, the call fails instead of going on where it was.';

interface Position {
  after: Joint;
  later: Link[];
  isLast: boolean;
  isFirst: boolean;
  /** Nothing more runs if this command, or one that guards it, fails. */
  isFinal: boolean;
}

/** A change of state can be folded into the later steps only if every one of them that runs is sure to see it. */
function checkStateChange(command: SimpleCommand, position: Position): Outcome<undefined> {
  const { after, later, isLast, isFirst, isFinal } = position;
  const name = nameOf(command);
  if (name === 'cd' && isLast && isFirst && later.length === 0)
    return decline('nothing runs in the folder of the last `cd`');
  const fallback = later.findIndex((link) => link.after === '||');
  const onlyEchoes =
    fallback < 0 || later.slice(fallback).every(({ pipeline }) => /^echo [^?]*$/.test(plainLine(pipeline)));
  const isSure = (isFirst && name !== 'cd') || isFinal || (isLast && onlyEchoes);
  if (isSure && after !== '||' && fallback !== 0) return undefined;
  return decline(
    `whether later commands see this ${name === '' ? 'assignment' : `\`${name}\``} depends on what fails; use the \`${name === 'cd' ? 'cwd' : 'env'}\` option`,
  );
}
