import { plainText, type Redirect, type SimpleCommand, type Word } from '@debash/shell';
import { helper, optionsArgument } from '../code/build.ts';
import { freeName } from '../code/print.ts';
import type { Expression } from '../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../outcome.ts';
import { argumentFrom, leadingText, looseOf, type SingleArgument, stringOf } from '../tools/argument.ts';
import { nameOf } from './commands.ts';
import { assign, assignInShell } from './environment.ts';
import type { Planning, Scope } from './request.ts';
import type { Action } from './steps.ts';
import { expandArguments, expandSingle, substitutionsIn } from './words.ts';

/** What the commands so far have left behind. */
export interface State {
  scope: Scope;
  /** The folder of a `cd` that the next step has to check. */
  enters: Expression | undefined;
}

interface Context {
  planning: Planning;
  /** A failure of the command is the call's, status and all. */
  decisive: boolean;
  /** Nothing more runs after a failure. */
  isFinal: boolean;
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

function changeFolder({ words }: SimpleCommand, state: State, { planning, decisive }: Context): Outcome<Work[]> {
  const args = expandArguments(words.slice(1), state.scope, planning);
  if (isDeclined(args)) return args;
  const [folder] = args;
  if (folder === undefined || args.length > 1 || folder.kind === 'list' || leadingText(folder).startsWith('-')) {
    return decline('`cd` is translated only with one plain folder');
  }
  const { cwd, entered } = state.scope;
  const code = helper('existingFolder', looseOf(folder), ...optionsArgument(entered ? { from: cwd } : { cwd }));
  if (planning.keepsFolders) {
    const variable = newVariable('folder', planning);
    state.scope = { ...state.scope, cwd: variable, entered: true };
    return [{ code, canFail: true, variable }];
  }
  // A missing `cwd` throws too, though with another status; and `cd` resolves `..` before links, unlike the system.
  const isPlain =
    decisive &&
    !planning.tracksFolder &&
    planning.caller.failure === 'any' &&
    cwd === undefined &&
    folder.kind === 'text' &&
    /^(?!.*\.\.)./.test(folder.text);
  state.enters = isPlain ? stringOf(folder) : code;
  state.scope = { ...state.scope, cwd: state.enters, entered: true };
  return [];
}

/** `NAME=value` by itself. Its status is that of its last `$(…)`. */
function assignVariables({ assignments }: SimpleCommand, state: State, context: Context): Outcome<Work[]> {
  const { planning, isFinal, statusCounts } = context;
  const { caller } = planning;
  const count = substitutionsIn(assignments.map(({ value }) => value)).length;
  const canFail = statusCounts && count > 0;
  if (canFail && (count > 1 || !isFinal || caller.wants === 'outcome' || caller.failure === 'output'))
    return decline('the status of an assigned `$(…)` is used; run that first, in a call of its own');
  const own: Planning = canFail
    ? { ...planning, substitute: (body, scope) => planning.substitute(body, scope, 'checked') }
    : planning;
  const works = mapAll(assignments, ({ name, value: word }) => {
    const kept = keepValue(name, word, state.scope, own);
    const scope = isDeclined(kept) ? kept : assignInShell(state.scope, name, kept.value);
    if (isDeclined(scope)) return scope;
    state.scope = scope;
    return isDeclined(kept) ? kept : kept.works.map((work) => ({ ...work, canFail }));
  });
  return isDeclined(works) ? works : works.flat();
}

function exportVariables({ words }: SimpleCommand, state: State, { planning }: Context): Outcome<Work[]> {
  if (words.length === 1) return decline('`export` with no names prints the shell’s variables');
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
  const value = scope.unexported?.get(bare);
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
  const stem = name.toLowerCase().replace(/(?<=.)_+(.)/g, (_, letter: string) => letter.toUpperCase());
  const variable = newVariable(`${stem}Value`, planning);
  const works = [{ code: stringOf(value), canFail: false, variable }];
  return { name, value: argumentFrom([{ code: variable, type: 'string' }]), works };
}

function newVariable(wanted: string, { variables }: Planning): Expression & { kind: 'local' } {
  const name = freeName(wanted, (each) => variables.has(each));
  variables.add(name);
  return { kind: 'local', name };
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
