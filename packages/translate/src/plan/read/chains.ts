import { expectsFailure } from '@debash/programs';
import { type List, type Pipeline, plainText, type SimpleCommand, type Statement } from '@debash/shell';
import { helper } from '../../code/build.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { nameOf, simpleCommands, withoutGrouping } from './simple-commands.ts';
import { type Standing, readCompound } from './compound.ts';
import type { Planning, Scope } from '../request.ts';
import { readStage } from './stage.ts';
import { raisingFaults, type State, stateChangeOf } from './shell-state.ts';
import type { Chain, Entry, Joint } from '../steps.ts';

type Link = { after: Joint; pipeline: Pipeline };

/** A statement, without a `|| true` or an `exit` at its end. */
interface Reading {
  links: Link[];
  /** Nothing follows it in its list. */
  isLast: boolean;
  /** Nothing follows it in its shell. */
  endsShell: boolean;
  isExcused: boolean;
  /** Its failure ends the list. */
  counts: boolean;
  /** An `exit` whose status takes the place of the failure's own. */
  exit: { after: Joint; status: number } | undefined;
}

/** Follows a list from left to right, and gives each command the folder and the variables that it would have. */
export function readChains(list: List, scope: Scope, planning: Planning, counts = true): Outcome<Chain[]> {
  return readList(withoutGrouping(list), { scope, enters: undefined }, { counts, endsShell: true }, planning);
}

function readList({ statements }: List, state: State, standing: Standing, planning: Planning): Outcome<Chain[]> {
  if (statements.some(({ background }) => background))
    return decline('`&` leaves a job running, which needs the shell');
  const chains = mapAll(statements, (statement, at) => {
    const { scope: before } = state;
    const isLast = at === statements.length - 1;
    const reading = readEnding(statement, isLast, standing, before, planning);
    const chain = isDeclined(reading) ? reading : readChain(reading, state, planning);
    const startsErrexit = state.scope.errexit && !before.errexit && statement.rest.length > 0 && !isLast;
    return startsErrexit ? decline('`set -e` is joined to the next command; put a `;` after it') : chain;
  });
  if (isDeclined(chains)) return chains;
  return state.enters ? UNCHECKED_FOLDER : chains.filter(({ entries }) => entries.length > 0);
}

const UNCHECKED_FOLDER = decline('a failure of `cd` would not be noticed in time; use the `cwd` option');

function readEnding(
  statement: Statement,
  isLast: boolean,
  standing: Standing,
  { errexit }: Scope,
  { caller }: Planning,
): Outcome<Reading> {
  const all: Link[] = [
    { after: 'start', pipeline: statement.first },
    ...statement.rest.map(({ operator, pipeline }) => ({ after: operator, pipeline })),
  ];
  const { after, pipeline } = all.at(-1) ?? { after: 'start', pipeline: statement.first };
  const line = plainLine(pipeline);
  const endsShell = isLast && standing.endsShell;
  const isDecisive = isLast && standing.counts;
  const shortened = { links: all.slice(0, -1), isLast, endsShell, isExcused: false, counts: true, exit: undefined };
  if (after !== '&&' && (line === 'true' || line === ':' || (endsShell && line === 'exit 0')))
    return { ...shortened, isExcused: true, counts: false };
  const status = /^exit [1-9]\d{0,2}$/.test(line) ? Number(line.slice(5)) % 256 : 0;
  if (after === '||' && (line === 'exit' || (status > 0 && caller.failure === 'any'))) return shortened;
  if (status > 0 && (after === '||' || isDecisive || (isLast && after === 'start')))
    return { ...shortened, exit: { after, status } };
  // `set -e` spares a negated pipeline, and each but the last of a chain.
  if (errexit && !isDecisive && (after === '&&' || (after === '||' && pipeline.negated)))
    return decline('under `set -e`, only some failures of this `&&` or `!` end the script; use `;` or `|| exit`');
  return { ...shortened, links: all, counts: isDecisive || (errexit === true && !pipeline.negated) };
}

/** The words of a pipeline that is one command with nothing else to it. */
function plainLine({ commands: [command, ...others], negated }: Pipeline): string {
  if (negated || command?.kind !== 'simple') return '';
  if (others.length + command.redirects.length + command.assignments.length > 0) return '';
  return command.words.map((word) => plainText(word) ?? '?').join(' ');
}

/** Where a pipeline stands in its statement. */
interface Position extends Link {
  reading: Reading;
  later: Link[];
  isFirst: boolean;
  /** Nothing more runs if this command, or one that guards it, fails. */
  isFinal: boolean;
  /** Its failure is the call's, status and all. */
  decisive: boolean;
}

function readChain(reading: Reading, state: State, planning: Planning): Outcome<Chain> {
  const { links, isExcused, exit } = reading;
  const followsFolder = state.enters !== undefined;
  const read = mapAll(links, (link, at) => {
    const later = links.slice(at + 1);
    const isFinal = reading.counts && later.every(({ after }) => after === '&&');
    const decisive = isFinal && !exit && !link.pipeline.negated;
    if (followsFolder && state.enters && !decisive) return UNCHECKED_FOLDER;
    return readLink({ ...link, reading, later, isFirst: at === 0, isFinal, decisive }, state, planning);
  });
  if (isDeclined(read)) return read;
  if (exit && state.enters) return UNCHECKED_FOLDER;
  const own = read.flat();
  if (exit && (own.length > 0 || exit.after !== '||'))
    own.push({
      kind: 'action',
      after: exit.after,
      code: helper('failWith', exit.status),
      canFail: true,
      variable: undefined,
    });
  const entries = own.map((entry, at): Entry => (at === 0 ? { ...entry, after: 'start' } : entry));
  const isChecked = reading.counts || isHeedlessFolder(reading);
  return { entries, checking: isChecked ? 'checked' : isExcused ? 'ignored' : 'unread' };
}

/** `cd x; …`, which is only ever meant to go on in that folder. */
function isHeedlessFolder({ links, counts, isExcused }: Reading): boolean {
  const [command, ...others] = links.flatMap(({ pipeline }) => (pipeline.negated ? [] : pipeline.commands));
  const isFolder = command?.kind === 'simple' && nameOf(command) === 'cd' && !expectsFailure(command);
  return isFolder && links.length === 1 && others.length === 0 && !counts && !isExcused;
}

function readLink(position: Position, state: State, planning: Planning): Outcome<Entry[]> {
  const { after, pipeline, reading, later, isFinal, decisive } = position;
  const [only] = pipeline.commands.length === 1 && !pipeline.negated ? pipeline.commands : [];
  const isLastOfAll = reading.endsShell && later.length === 0 && !reading.isExcused && !reading.exit;
  if (only && only.kind !== 'simple') {
    const isTested = reading.isExcused || reading.exit !== undefined || (!isFinal && later.length > 0);
    const readInner = (list: List, inner: State, standing: Standing) => readList(list, inner, standing, planning);
    const place = { after, counts: isFinal, endsShell: isLastOfAll, isTested, isJoined: later.length > 0 };
    const compound = state.enters ? UNCHECKED_FOLDER : readCompound(only, place, state.scope, planning, readInner);
    return isDeclined(compound) ? compound : [compound];
  }
  const commands = simpleCommands(pipeline, isLastOfAll, planning.dialect);
  if (isDeclined(commands)) return commands;
  const [first] = commands;
  if (first && only && stateChangeOf(first)) return readStateChange(first, position, state, planning);

  const stages = mapAll(commands, (command) =>
    readStage(command, state.scope, raisingFaults(planning, decisive && !expectsFailure(command))),
  );
  if (isDeclined(stages)) return stages;
  const { enters, scope } = state;
  state.enters = undefined;
  return [
    { kind: 'step', after, stages, negated: pipeline.negated, decisive, pipefail: scope.pipefail === true, enters },
  ];
}

function readStateChange(
  command: SimpleCommand,
  position: Position,
  state: State,
  planning: Planning,
): Outcome<Entry[]> {
  const { after, reading, later, isFinal } = position;
  const isHeedless = isHeedlessFolder(reading);
  if (isHeedless) planning.changes.push({ tier: 'unsafe', text: HEEDLESS_CD });
  else if (!isSeenByAllLater(command, position)) return declineStateChange(command, position);
  const wasEntering = state.enters !== undefined;
  const actions =
    stateChangeOf(command)?.(command, state, {
      planning,
      isFinal: isFinal || isHeedless,
      mayRaise: !reading.isExcused && later.every((link) => link.after === '&&'),
      statusCounts: later.length > 0 || reading.counts,
    }) ?? [];
  if (isDeclined(actions)) return actions;
  if (wasEntering && actions.length > 0) return UNCHECKED_FOLDER;
  return actions.map((action) => ({ ...action, kind: 'action', after: after === 'start' ? '&&' : after }));
}

const HEEDLESS_CD = 'If the folder of `cd` is missing, the call fails instead of going on where it was.';

/** A change of state can be folded into the later steps only if every one of them that runs is sure to see it. */
function isSeenByAllLater(command: SimpleCommand, { after, later, reading, isFirst, isFinal }: Position): boolean {
  const isFolder = nameOf(command) === 'cd';
  if (isFolder && reading.isLast && isFirst && later.length === 0) return false;
  const fallback = later.findIndex((link) => link.after === '||');
  const onlyEchoes =
    fallback < 0 || later.slice(fallback).every(({ pipeline }) => /^echo [^?]*$/.test(plainLine(pipeline)));
  const isSure = (isFirst && !isFolder) || isFinal || (reading.isLast && onlyEchoes);
  return isSure && after !== '||' && fallback !== 0;
}

function declineStateChange(command: SimpleCommand, { reading, later }: Position): Outcome<never> {
  const name = nameOf(command);
  if (name === 'cd' && reading.isLast && later.length === 0)
    return decline('nothing runs in the folder of the last `cd`');
  const subject = name === '' ? 'assignment' : `\`${name}\``;
  return decline(
    `whether later commands see this ${subject} depends on what fails; use the \`${name === 'cd' ? 'cwd' : 'env'}\` option`,
  );
}
