import type { Command, List, Span, Statement, Word } from '@debash/shell';
import type { Dialect } from '../source/shebang.ts';
import type { SourceFile, Sources } from '../source/sources.ts';
import {
  DEFAULT_IFS,
  rootOf,
  type Binding,
  type Content,
  type Facts,
  type Mode,
  type ScriptFunction,
  type Trap,
  type Use,
} from './facts.ts';
import { agreed, copyOf, join, UNSET, type Slot, type State } from './state.ts';

/** The project around a script. */
export interface Host {
  root: string;
  /** The text of a file of the project, if there is one at that path. */
  read(path: string): string | undefined;
}

/** Where the walk is. It is copied, with changes, on the way into a condition, a loop, a call or a subshell. */
export interface Tracer {
  facts: Facts;
  sources: Sources;
  host: Host;
  script: SourceFile;
  dialect: Dialect;
  /** `state` is replaced as the walk goes on, and is shared by all copies. */
  now: { state: State; steps: number; unwaited: Set<Statement> };
  /** The job in the background of which this is a part. */
  job?: Statement;
  globals: Map<string, Binding>;
  /** The states in which each trap may go off. */
  trapped: Map<Trap, State[]>;
  isTested: boolean;
  isInTrap: boolean;
  calls: readonly ScriptFunction[];
  sourcing: readonly string[];
  loops: readonly { breaks: State[]; continues: State[] }[];
  returns: State[] | undefined;
  subshell: { exits: State[] } | undefined;
  /** The two entries through which the walk recurses. */
  list(list: List, tracer: Tracer): void;
  command(command: Command, tracer: Tracer): void;
}

/** What names a variable. A word that a builtin fills goes by its span, since the word itself is expanded too. */
type Naming = { span: Span } | Span;

/** A shell sets these itself. */
const ALWAYS_SET = new Set(['PATH', 'HOME']);

export function bindingOf(name: string, { now, globals }: Tracer): Binding {
  const binding = now.state.scope.get(name) ?? globals.get(name) ?? { name, owner: undefined };
  if (binding.owner === undefined) globals.set(name, binding);
  return binding;
}

export function slotOf(name: string, tracer: Tracer): Slot {
  return tracer.now.state.slots.get(bindingOf(name, tracer)) ?? UNSET;
}

export function changeSlot(name: string, change: Partial<Slot>, tracer: Tracer): void {
  tracer.now.state.slots.set(bindingOf(name, tracer), { ...slotOf(name, tracer), ...change });
}

function noteUse(node: Naming, name: string, how: Partial<Use>, tracer: Tracer, isChecked = false): void {
  const binding = bindingOf(name, tracer);
  const { state } = tracer.now;
  const { isSet, mayBeSet, isExported, mayBeExported } = slotOf(name, tracer);
  const isAlways = ALWAYS_SET.has(name);
  const use = {
    binding,
    isSet,
    mayBeSet,
    isExported: isExported || isAlways,
    mayBeExported,
    isStrict: state.options.nounset && !isAlways,
    ...how,
  };
  if (binding.owner && binding.owner !== tracer.calls.at(-1)) binding.isShared = true;
  const outer = tracer.globals.get(name);
  if (binding.owner && name !== '@' && !slotOf(name, tracer).isDeclared && outer && state.slots.get(outer)?.mayBeSet) {
    declineAt(
      { span: 'span' in node ? node.span : node },
      `whether \`${name}\` is local here depends on the run; declare it at the top of its function`,
      tracer,
    );
  }
  const old = tracer.facts.uses.get(node);
  if (old && rootOf(old.binding) !== rootOf(binding)) rootOf(binding).mergedInto = rootOf(old.binding);
  tracer.facts.uses.set(node, {
    binding,
    at: ('span' in node ? node.span : node).start,
    reads: use.reads ?? old?.reads,
    writes: use.writes ?? old?.writes,
    isSet: use.isSet && (old?.isSet ?? true),
    mayBeSet: use.mayBeSet || (old?.mayBeSet ?? false),
    isExported: use.isExported && (old?.isExported ?? true),
    mayBeExported: use.mayBeExported || (old?.mayBeExported ?? false),
    isStrict: old ? agreed(old.isStrict, use.isStrict) : use.isStrict,
    isChecked: isChecked && (old?.isChecked ?? true),
  });
}

export function read(node: Naming, name: string, reads: Use['reads'], tracer: Tracer, how: Partial<Use> = {}): void {
  const binding = bindingOf(name, tracer);
  const slot = slotOf(name, tracer);
  noteUse(node, name, { reads, ...how }, tracer, slot.isChecked);
  const checks =
    tracer.now.state.options.nounset && how.isStrict !== false && !slot.mayBeSet && !binding.form && name !== '@';
  if (checks) changeSlot(name, { isChecked: true }, tracer);
  if (tracer.now.state.hasSettings && !slot.isSet && binding.owner === undefined && /^[A-Za-z_]/.test(name))
    binding.isSetting = true;
  for (const subshell of slot.leaks) {
    tracer.facts.restored.set(subshell, new Set(tracer.facts.restored.get(subshell)).add(binding));
  }
}

export function write(node: Naming, name: string, writes: Content, tracer: Tracer, known?: string): void {
  if (tracer.now.state.options.allexport && /^[A-Za-z_]/.test(name)) markExported(name, tracer);
  noteUse(node, name, { writes }, tracer);
  changeSlot(
    name,
    { isSet: writes.kind !== 'nothing', mayBeSet: true, isChecked: false, known, count: 0, leaks: [] },
    tracer,
  );
}

export function markExported(name: string, tracer: Tracer): void {
  changeSlot(name, { isExported: true, mayBeExported: true }, tracer);
}

export function ifsOf(tracer: Tracer): string | undefined {
  const { mayBeSet, known } = slotOf('IFS', tracer);
  return mayBeSet ? known : DEFAULT_IFS;
}

export function modeOf({ now: { state }, isTested, isInTrap, calls, subshell, facts }: Tracer): Mode {
  if (isTested) return 'ignore';
  const inheritsTrap = !isInTrap && ((calls.length === 0 && !subshell) || state.options.errtrace);
  if (inheritsTrap && state.traps.some(({ events }) => events.includes('ERR'))) return 'hook';
  if (state.options.errexit === undefined) facts.togglesErrexit = true;
  return state.options.errexit === undefined ? 'hook' : state.options.errexit ? 'stop' : 'ignore';
}

/** Follows a way that may or may not be taken. */
export function perhaps(tracer: Tracer, follow: () => void): void {
  const before = copyOf(tracer.now.state);
  follow();
  tracer.now.state = join(before, tracer.now.state);
}

/** Notes that the traps of these events may go off here. */
export function mayTrap(tracer: Tracer, isEvent: (event: string) => boolean): void {
  const { state } = tracer.now;
  for (const trap of state.isDead || tracer.isInTrap ? [] : state.traps.filter(({ events }) => events.some(isEvent))) {
    const states = tracer.trapped.get(trap) ?? [];
    const at = states.findIndex(
      ({ scope }) =>
        scope.size === state.scope.size && [...scope].every(([name, binding]) => state.scope.get(name) === binding),
    );
    states[at < 0 ? states.length : at] = join(state, ...states.slice(at, at < 0 ? 0 : at + 1));
    tracer.trapped.set(trap, states);
  }
}

/** Follows code whose changes end with it. `node` stands for the subshell in `Facts.restored`. */
export function inSubshell(node: object, tracer: Tracer, follow: (inner: Tracer) => void): void {
  const before = tracer.now.state;
  const subshell = { exits: [] };
  tracer.now.state = { ...copyOf(before), traps: before.traps.filter(({ events }) => events.includes('ERR')) };
  const inner = { ...tracer, subshell, loops: [], returns: subshell.exits };
  follow(inner);
  mayTrap(inner, (event) => event === 'EXIT');
  for (const [binding, slot] of join(tracer.now.state, ...subshell.exits).slots) {
    const old = before.slots.get(binding) ?? UNSET;
    const isInSight = binding.owner === undefined || before.scope.get(binding.name) === binding;
    if (slot !== old && slot.mayBeSet && isInSight)
      before.slots.set(binding, { ...old, leaks: [...new Set([...old.leaks, node])] });
  }
  tracer.now.state = before;
}

export function declineAt({ span }: Pick<Word, 'span'>, reason: string, tracer: Tracer): void {
  tracer.sources.decline(span, reason);
}
