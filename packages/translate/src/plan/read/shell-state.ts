import { plainText, type Redirect, type SimpleCommand, visit, type Word } from '@debash/shell';
import { builtin, call, helper, optionsArgument } from '../../code/build.ts';
import { freeName } from '../../code/print.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { argumentFrom, leadingText, looseOf, type SingleArgument, soleValue, stringOf } from '../../tools/argument.ts';
import { nameOf } from './simple-commands.ts';
import { assign, assignInShell } from './environment.ts';
import type { Planning, Scope } from '../request.ts';
import type { Action, Entering } from '../steps.ts';
import { expandArguments, expandSingle, substitutionsIn } from './expand-words.ts';

/** What the commands so far have left behind. */
export interface State {
  scope: Scope;
  /** The folder of a `cd` that the next step has to check. */
  enters: Entering | undefined;
}

interface Context {
  planning: Planning;
  /** Nothing more runs after a failure. */
  isFinal: boolean;
  /** The author has not shown that a failure is expected here. */
  mayRaise: boolean;
  /** Something depends on the command's status. */
  statusCounts: boolean;
}

type Work = Pick<Action, 'code' | 'canFail' | 'variable'>;

/** Updates the state, and gives what has to be done at that very moment. */
type StateChange = (command: SimpleCommand, state: State, context: Context) => Outcome<Work[]>;

const STATE_CHANGES = new Map<string, StateChange>([
  ['cd', changeFolder],
  ['export', exportVariables],
  ['unset', unsetVariables],
  ['set', setOptions],
]);

export function stateChangeOf(command: SimpleCommand): StateChange | undefined {
  const { words, redirects, assignments } = command;
  if (words.length === 0) return redirects.length === 0 ? assignVariables : undefined;
  const change = STATE_CHANGES.get(nameOf(command));
  if (change === undefined || redirects.length + assignments.length === 0) return change;
  return (_, state, context) =>
    assignments.length === 0 && redirects.every(discardsStream) && !context.planning.caller.readsStderr
      ? change(command, state, context)
      : decline(`\`${nameOf(command)}\` with a redirect or an assignment needs the shell`);
}

function discardsStream(redirect: Redirect): boolean {
  return redirect.kind === 'file' && plainText(redirect.target) === '/dev/null';
}

function changeFolder({ words }: SimpleCommand, state: State, { planning, isFinal }: Context): Outcome<Work[]> {
  const args = expandArguments(words.slice(1), state.scope, planning);
  if (isDeclined(args)) return args;
  const [folder] = args;
  if (folder === undefined || args.length > 1 || folder.kind === 'list' || leadingText(folder).startsWith('-')) {
    return decline('`cd` is translated only with one plain folder');
  }
  const { cwd, entered } = state.scope;
  const checked = helper('existingFolder', looseOf(folder), ...optionsArgument(entered ? { from: cwd } : { cwd }));
  if (planning.keepsFolders) {
    const variable = newVariable('folder', planning);
    state.scope = { ...state.scope, cwd: variable, entered: true };
    return [{ code: checked, canFail: true, variable }];
  }
  // A missing `cwd` throws too, though with another status.
  const isStatusUnseen = planning.caller.failure === 'any' || !isFinal;
  const plain = isStatusUnseen && !planning.tracksFolder ? plainFolder(folder, cwd, planning) : undefined;
  state.enters = { folder: plain ?? checked, checksItself: plain === undefined };
  state.scope = { ...state.scope, cwd: state.enters.folder, ...(plain === undefined && { entered: true }) };
  return [];
}

/** The folder as a `cwd`, where that leads to the same place. `cd` resolves `..` before links, unlike the system. */
function plainFolder(
  folder: SingleArgument,
  cwd: Expression | undefined,
  { caller }: Planning,
): Expression | undefined {
  if (folder.kind === 'text' && (folder.text === '' || /[^./][^/]*\/+\.\.(\/|$)/.test(folder.text))) return undefined;
  const values = folder.kind === 'value' ? folder.parts.filter((part) => typeof part === 'object') : [];
  // For a `cwd` that is a file, Node throws at once, and tells neither the callback nor the promise.
  if (caller.async && values.some(({ isEntry }) => isEntry)) return undefined;
  const sole = folder.kind === 'value' ? soleValue(folder) : undefined;
  // `cd ""` stays where it is, and `cd undefined` fails. As a `cwd`, it is the other way round.
  if (cwd === undefined && sole?.mayBeEmpty) return call(builtin('node:path', 'resolve'), stringOf(folder));
  if (cwd === undefined) return sole?.mayBeUnset ? stringOf(folder) : looseOf(folder);
  return caller.cwdIsText ? call(builtin('node:path', 'resolve'), cwd, stringOf(folder)) : undefined;
}

/** `NAME=value` by itself. Its status is that of its last `$(…)`. */
function assignVariables({ assignments }: SimpleCommand, state: State, context: Context): Outcome<Work[]> {
  const { planning, isFinal, statusCounts } = context;
  const { caller } = planning;
  const count = substitutionsIn(assignments.map(({ value }) => value)).length;
  const canFail = statusCounts && count > 0;
  if (canFail && (count > 1 || !isFinal || caller.failure === 'output'))
    return decline('the status of an assigned `$(…)` is used; run that first, in a call of its own');
  const own: Planning = canFail
    ? { ...planning, substitute: (body, scope) => planning.substitute(body, scope, 'always') }
    : raisingFaults(planning, context.mayRaise);
  const works = mapAll(assignments, ({ name, value: word }) => {
    const kept = keepValue(name, word, state.scope, own);
    const scope = isDeclined(kept) ? kept : assignInShell(state.scope, name, kept.value, isLocal(name, planning));
    if (isDeclined(scope)) return scope;
    state.scope = scope;
    return isDeclined(kept) ? kept : kept.works.map((work) => ({ ...work, canFail }));
  });
  return isDeclined(works) ? works : works.flat();
}

/** Variables that programs obey, and that an environment is therefore likely to have. */
const COMMON_VARIABLE = /^(PATH|HOME|USER|SHELL|TERM|TZ|TMPDIR|LANG|LC_\w+|EDITOR|CI|DEBUG|PORT|NODE_\w+|\w+_proxy)$/i;

/** A variable that the command reads itself, and does not name to a program, is taken to be its own. */
export function isLocal(name: string, { script, caller, changes }: Planning): boolean {
  let isRead = false;
  let isNamed = false;
  visit(script, {
    word(word) {
      isRead ||= word.parts.some((part) => part.kind === 'parameter' && part.name === name);
      isNamed ||= plainText(word) === name;
    },
  });
  if (!isRead || isNamed || caller.env || COMMON_VARIABLE.test(name)) return false;
  const text = `\`${name}\` is now a JavaScript variable, and no longer replaces one of that name in the environment.`;
  if (name !== name.toLowerCase()) changes.push({ tier: 'corrective', text });
  return true;
}

/** Where a failure is not expected, that of a `$(…)` is raised if it is known to be a fault. */
export function raisingFaults(planning: Planning, mayRaise: boolean): Planning {
  return mayRaise ? { ...planning, substitute: (body, scope) => planning.substitute(body, scope, 'faults') } : planning;
}

function exportVariables({ words }: SimpleCommand, state: State, context: Context): Outcome<Work[]> {
  if (words.length === 1) return decline('`export` with no names prints the shell’s variables');
  const planning = raisingFaults(context.planning, context.mayRaise);
  const before = state.scope;
  const works = mapAll(words.slice(1), (word) => {
    const exported = readExport(word, before, planning);
    if (isDeclined(exported)) return exported;
    const scope = assign(state.scope, exported.name, exported.value);
    if (isDeclined(scope)) return scope;
    state.scope = scope;
    return exported.works;
  });
  return isDeclined(works) ? works : works.flat();
}

interface Assigned {
  name: string;
  value: SingleArgument;
  works: Work[];
}

function readExport(word: Word, scope: Scope, planning: Planning): Outcome<Assigned> {
  const bare = plainText(word) ?? '';
  const value = scope.locals?.get(bare) ?? scope.unexported?.get(bare);
  if (value) return { name: bare, value, works: [] };
  const [first, ...rest] = word.parts;
  const name =
    first?.kind === 'literal' && first.quoting === 'none' ? /^([A-Za-z_]\w*)=/.exec(first.text)?.[1] : undefined;
  if (first?.kind !== 'literal' || name === undefined)
    return decline('`export` is translated only as `export NAME=value`');
  const parts = [{ ...first, text: first.text.slice(name.length + 1) }, ...rest];
  if (parts.some((part) => part.kind === 'literal' && part.quoting === 'none' && part.text.includes('~')))
    return decline('shells disagree on `~` in `export`; use `$HOME`');
  return keepValue(name, { ...word, parts }, scope, planning);
}

/** A value that comes from a command is worked out where it is assigned, and not where it is used. */
function keepValue(name: string, word: Word, scope: Scope, planning: Planning): Outcome<Assigned> {
  const value = expandSingle(word, scope, planning);
  if (isDeclined(value)) return value;
  if (value.kind === 'text' || substitutionsIn([word]).length === 0) return { name, value, works: [] };
  const variable = newVariable(name, planning);
  const works = [{ code: stringOf(value), canFail: false, variable }];
  return { name, value: argumentFrom([{ code: variable, type: 'string' }]), works };
}

/** The parameters of the callbacks that tools write, which would hide a variable of the same name. */
const CALLBACK_NAMES = new Set('a all b count error files index line match members name text'.split(' '));

/** A variable of the code, named after one of the shell's. */
export function newVariable(wanted: string, { variables, nameFor }: Planning): Expression & { kind: 'local' } {
  const words = wanted === wanted.toUpperCase() ? wanted.toLowerCase() : wanted;
  const camel = words.replace(/(?<=.)_+(.)/g, (_, letter: string) => letter.toUpperCase());
  const name = freeName(CALLBACK_NAMES.has(camel) ? `${camel}Value` : camel, (each) => variables.has(each));
  variables.add(name);
  return { kind: 'local', name: nameFor?.(name) ?? name };
}

function unsetVariables({ words }: SimpleCommand, state: State): Outcome<Work[]> {
  for (const word of words.slice(1)) {
    const name = plainText(word);
    const scope =
      name === undefined || name === 'PATH'
        ? decline('`unset` is translated only with plain names')
        : assign(state.scope, name, undefined);
    if (isDeclined(scope)) return scope;
    state.scope = scope;
  }
  return [];
}

function setOptions({ words }: SimpleCommand, state: State): Outcome<Work[]> {
  const line = words.map((word) => plainText(word) ?? '?').join(' ');
  if (!/^set( -[eu]+| -[eu]*o (pipefail|errexit|nounset))+$/.test(line))
    return decline(`\`${line}\` is not translated`);
  const isSet = (letter: string, name: string) => line.includes(name) || new RegExp(`-\\w*${letter}`).test(line);
  state.scope = {
    ...state.scope,
    ...(isSet('e', 'errexit') && { errexit: true }),
    ...(isSet('u', 'nounset') && { nounset: true }),
    ...(line.includes('pipefail') && { pipefail: true }),
  };
  return [];
}
