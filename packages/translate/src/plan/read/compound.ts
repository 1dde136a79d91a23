import { type CompoundCommand, type List, type Span, visit } from '@debash/shell';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { argumentFrom, listOf } from '../../tools/argument.ts';
import { assignInShell } from './environment.ts';
import type { Planning, Scope } from '../request.ts';
import { isLocal, newVariable, type State } from './shell-state.ts';
import { type Chain, type Compound, entriesOf, type Entry, type Joint, stepsOf } from '../steps.ts';
import { expandArguments } from './expand-words.ts';

/** What a list is to the one around it. */
export interface Standing {
  /** The failure of its last command ends the call. */
  counts: boolean;
  /** Nothing follows it in its shell. */
  endsShell: boolean;
}

/** Where a compound command stands. */
interface Place extends Standing {
  after: Joint;
  /** `||`, or another command that does not end the call, looks at its status. */
  isTested: boolean;
  /** `&&` or `||` follows it, which turns `set -e` off inside it. */
  isJoined: boolean;
}

type ReadList = (list: List, state: State, standing: Standing) => Outcome<Chain[]>;
type Of<Kind extends CompoundCommand['kind']> = CompoundCommand & { kind: Kind };

/** Reads one list of a compound command. What the list changes must not reach the commands after it. */
type ReadBody = (list: List, scope?: Scope, counts?: boolean) => Outcome<Chain[]>;

const NAMES: Readonly<Record<string, string>> = {
  subshell: '`( … )`',
  group: '`{ … }`',
  'bash-test': '`[[ … ]]`',
  function: 'a function',
};

function compoundName({ kind }: CompoundCommand): string {
  return NAMES[kind] ?? `\`${kind}\``;
}

export function readCompound(
  command: CompoundCommand,
  place: Place,
  outer: Scope,
  planning: Planning,
  readList: ReadList,
): Outcome<Compound> {
  const { after } = place;
  const needsShell = (why: string) => decline(`${compoundName(command)} ${why}; write it in JavaScript`);
  if (command.redirects.length > 0) return needsShell('is redirected as a whole');
  if (outer.errexit && (place.isJoined || place.isTested)) return needsShell('turns `set -e` off inside it');
  if (command.kind === 'subshell') return readSubshell(command.body, place, outer, readList);
  if (place.isTested) return needsShell('has its status looked at');

  const readBody: ReadBody = (list, scope = outer, counts = place.counts) => {
    const state: State = { scope, enters: undefined };
    const endsShell = place.endsShell && command.kind !== 'for';
    const body = readList(list, state, { counts, endsShell });
    return state.scope === scope || endsShell ? body : needsShell('changes the folder or a variable for what follows');
  };
  if (command.kind === 'if') return readIf(command, after, readBody, readCondition);
  if (command.kind === 'for') return readLoop(command, place, outer, planning, readBody);
  if (command.kind !== 'group') return needsShell('needs the shell');
  const body = readBody(command.body);
  return isDeclined(body) ? body : { kind: 'group', after, body };

  function readCondition(list: List): Outcome<Entry[]> {
    const scope = withoutErrexit(outer);
    const state: State = { scope, enters: undefined };
    const chains = readList(list, state, { counts: false, endsShell: false });
    if (isDeclined(chains)) return chains;
    const [only, ...others] = chains;
    const isPlain =
      only?.checking === 'unread' && others.length === 0 && list.statements.length === 1 && state.scope === scope;
    return isPlain ? only.entries : needsShell('has a condition that is more than commands joined by `&&` and `||`');
  }
}

function withoutErrexit(scope: Scope): Scope {
  const { errexit, ...rest } = scope;
  return errexit ? rest : scope;
}

function readSubshell(list: List, place: Place, scope: Scope, readList: ReadList): Outcome<Compound> {
  const counts = place.counts || place.isTested;
  const body = readList(list, { scope, enters: undefined }, { counts, endsShell: true });
  if (isDeclined(body)) return body;
  const leavesEarly = !counts && mayThrow(body);
  if (leavesEarly) return decline('`( … )` may end early, and the command then goes on; write it in JavaScript');
  // Its failure is caught by the code for the `||` after it, so a hidden one would change which way that goes.
  if (place.isTested) for (const step of stepsOf(body)) step.decisive = false;
  return { kind: 'group', after: place.after, body };
}

function mayThrow(chains: readonly Chain[]): boolean {
  const inner = entriesOf(chains).flatMap((entry) => {
    if (entry.kind === 'if') return [...entry.branches.flatMap(({ body }) => body), ...entry.otherwise];
    return 'body' in entry ? entry.body : [];
  });
  return [...chains, ...inner].some(({ checking }) => checking === 'checked');
}

function readIf(
  command: Of<'if'>,
  after: Joint,
  readBody: ReadBody,
  readCondition: (list: List) => Outcome<Entry[]>,
): Outcome<Compound> {
  const branches = mapAll(command.branches, (branch) => {
    const condition = readCondition(branch.condition);
    if (isDeclined(condition)) return condition;
    const body = readBody(branch.body);
    return isDeclined(body) ? body : { condition, body };
  });
  if (isDeclined(branches)) return branches;
  const otherwise = command.otherwise ? readBody(command.otherwise) : [];
  return isDeclined(otherwise) ? otherwise : { kind: 'if', after, branches, otherwise };
}

function readLoop(
  command: Of<'for'>,
  place: Place,
  outer: Scope,
  planning: Planning,
  readBody: ReadBody,
): Outcome<Compound> {
  const { name, words, span } = command;
  if (words === undefined) return decline('`for` with no `in` reads the shell’s own arguments');
  if (isReadOutside(name, span, planning))
    return decline(`\`$${name}\` is read outside its loop; write it in JavaScript`);
  const list = expandArguments(words, outer, planning);
  if (isDeclined(list)) return list;
  const variable = newVariable(name, planning);
  const scope = assignInShell(outer, name, argumentFrom([{ code: variable, type: 'string' }]), isLocal(name, planning));
  if (isDeclined(scope)) return scope;

  const lenient = readBody(command.body, scope, false);
  if (isDeclined(lenient)) return lenient;
  const lastCounts = place.counts && lenient.at(-1)?.checking === 'unread';
  if (lastCounts && mayThrow(lenient))
    return decline('some failures end this loop, and others count only in its last round; write it in JavaScript');
  const body = lastCounts ? readBody(command.body, scope, true) : lenient;
  if (isDeclined(body)) return body;
  return { kind: 'for', after: place.after, variable: variable.name, list: listOf(list), body, lastCounts };
}

function isReadOutside(name: string, loop: Span, { script }: Planning): boolean {
  const reads: Span[] = [];
  const loops = [loop];
  visit(script, {
    word: ({ parts }) =>
      reads.push(...parts.flatMap((part) => (part.kind === 'parameter' && part.name === name ? [part.span] : []))),
    command: (each) => each.kind === 'for' && each.name === name && loops.push(each.span),
  });
  return reads.some((read) => !loops.some(({ start, end }) => start <= read.start && read.end <= end));
}
