import type { Pipeline } from '@debash/shell';
import { OPTIONS, type Binding, type Options, type ScriptFunction, type Trap } from './facts.ts';

export interface Slot {
  /** For a local variable: its `local` has certainly run. */
  isDeclared: boolean;
  /** It has been read under `set -u`, so the script would have ended if it had no value. */
  isChecked: boolean;
  isSet: boolean;
  mayBeSet: boolean;
  isExported: boolean;
  mayBeExported: boolean;
  /** Its text, with the script's real place for `$0`. For `@`, `count` is how many there are at least. */
  known: string | undefined;
  count: number;
  /** The subshells that have changed it since it was last assigned here. */
  leaks: readonly object[];
}

/** What is known at one point of the script. */
export interface State {
  /** Nothing gets here. */
  isDead: boolean;
  slots: Map<Binding, Slot>;
  /** The local variables in sight. */
  scope: ReadonlyMap<string, Binding>;
  functions: ReadonlyMap<string, ScriptFunction | 'varies'>;
  options: Options;
  /** What may have set `$?`. */
  last: readonly (Pipeline | Trap)[];
  /** `start` is the folder in which the script was started. */
  folder: 'start' | { path: string | undefined };
  traps: readonly Trap[];
  /** A file of settings may have been read. */
  hasSettings: boolean;
}

export const UNSET: Slot = {
  isDeclared: false,
  isChecked: false,
  isSet: false,
  mayBeSet: false,
  isExported: false,
  mayBeExported: false,
  known: undefined,
  count: 0,
  leaks: [],
};

export function initialState(): State {
  const options = Object.fromEntries(OPTIONS.map((option) => [option, false])) as Options;
  return {
    isDead: false,
    slots: new Map(),
    scope: new Map(),
    functions: new Map(),
    options,
    last: [],
    folder: 'start',
    traps: [],
    hasSettings: false,
  };
}

export function copyOf(state: State): State {
  return { ...state, slots: new Map(state.slots) };
}

const union = <Item>(left: readonly Item[], right: readonly Item[]) =>
  left === right ? left : [...new Set([...left, ...right])];

export function agreed<Value>(left: Value, right: Value): Value | undefined {
  return left === right ? left : undefined;
}

export function joinOptions(left: Options, right: Options): Options {
  if (left === right) return left;
  return Object.fromEntries(OPTIONS.map((option) => [option, agreed(left[option], right[option])])) as Options;
}

/** What holds whichever of the ways was taken. */
export function join(first: State, ...others: readonly State[]): State {
  return others.reduce(joinTwo, copyOf(first));
}

function joinTwo(left: State, right: State): State {
  if (right.isDead) return left;
  if (left.isDead) return copyOf(right);
  for (const binding of new Set([...left.slots.keys(), ...right.slots.keys()])) {
    left.slots.set(binding, joinSlots(left.slots.get(binding) ?? UNSET, right.slots.get(binding) ?? UNSET));
  }
  const pathOf = ({ folder }: State) => (folder === 'start' ? undefined : folder.path);
  return {
    ...left,
    scope: left.scope === right.scope ? left.scope : new Map([...left.scope, ...right.scope]),
    functions: joinFunctions(left.functions, right.functions),
    options: joinOptions(left.options, right.options),
    last: union(left.last, right.last),
    folder: left.folder === right.folder ? left.folder : { path: agreed(pathOf(left), pathOf(right)) },
    traps: union(left.traps, right.traps),
    hasSettings: left.hasSettings || right.hasSettings,
  };
}

function joinSlots(left: Slot, right: Slot): Slot {
  if (left === right) return left;
  return {
    isDeclared: left.isDeclared && right.isDeclared,
    isChecked: left.isChecked && right.isChecked,
    isSet: left.isSet && right.isSet,
    mayBeSet: left.mayBeSet || right.mayBeSet,
    isExported: left.isExported && right.isExported,
    mayBeExported: left.mayBeExported || right.mayBeExported,
    known: agreed(left.known, right.known),
    count: Math.min(left.count, right.count),
    leaks: union(left.leaks, right.leaks),
  };
}

/** A function that only one way defines is taken to be called only on that way. */
function joinFunctions(left: State['functions'], right: State['functions']): State['functions'] {
  if (left === right) return left;
  const all = new Map(left);
  for (const [name, each] of right) all.set(name, (all.get(name) ?? each) === each ? each : 'varies');
  return all;
}

/** Whether a join has added nothing to what was known before it. */
export function isSettled(before: State, after: State): boolean {
  const summary = (slot: Slot) => JSON.stringify({ ...slot, leaks: slot.leaks.length });
  const outline = ({ options, last, folder, traps, hasSettings, scope, functions }: State) =>
    JSON.stringify([options, last.length, folder, traps.length, hasSettings, scope.size, functions.size]);
  const isSame = ([binding, slot]: [Binding, Slot]) => {
    const old = before.slots.get(binding) ?? UNSET;
    return old === slot || summary(old) === summary(slot);
  };
  return outline(before) === outline(after) && [...after.slots].every(isSame);
}
