import type { PatternNode } from '@debash/runtime';
import { automatonOf, isWordCharacter, type State } from './automaton.ts';
import { everyNode, hasFixedWidth, isAnchored, widthOf, type Branches } from './tree.ts';

type Reached = Extract<State, { kind: 'read' | 'accept' }>;

/** The ways still open after some text: all of them, and those that JavaScript has not given up for a match. */
interface Progress {
  before: string;
  all: State[];
  preferred: State[];
}

const MOST_STEPS = 20_000;

/**
 * Whether JavaScript's first match is always POSIX's longest. Both rules are run side by side over every kind of text,
 * looking for a place where a match ends that JavaScript has already given up for a shorter one.
 */
export function firstIsLongest(branches: Branches, ignoreCase: boolean): boolean {
  if (hasFixedWidth(branches) || isAnchored(branches, '$')) return true;
  const automaton = repeatsEmptiness(branches) ? undefined : automatonOf(branches, ignoreCase);
  if (!automaton) return false;
  const { start, alphabet } = automaton;
  const queue: Progress[] = ['', 'a', ' '].map((before) => ({ before, all: [start], preferred: [start] }));
  const seen = new Set<string>();

  for (const progress of queue) {
    if (queue.length * alphabet.length > MOST_STEPS) return false;
    for (const next of ['', ...alphabet]) {
      const all = reach(progress.all, progress.before, next);
      const preferred = reach(progress.preferred, progress.before, next);
      const accepted = preferred.findIndex((state) => state.kind === 'accept');
      if (accepted < 0 && all.some((state) => state.kind === 'accept')) return false;

      const [open, wanted] = [
        reading(all, next),
        reading(accepted < 0 ? preferred : preferred.slice(0, accepted), next),
      ];
      const before = isWordCharacter(next) ? 'a' : ' ';
      const key = `${before}${open.map(({ id }) => id).join()};${wanted.map(({ id }) => id).join()}`;
      if (open.length === 0 || seen.has(key)) continue;
      seen.add(key);
      queue.push({ before, all: open.map((state) => state.next), preferred: wanted.map((state) => state.next) });
    }
  }
  return true;
}

/** JavaScript refuses an optional round that matches nothing, and other engines take it. */
export function repeatsEmptiness(branches: Branches): boolean {
  return everyNode(branches.flat()).some(
    (node) => node.kind === 'repeat' && node.max > node.min && widthOf([[node.item]]).min === 0,
  );
}

/** Given the same match, GNU's matcher divides it as JavaScript does, but for the shapes that are ruled out here. */
export function groupsAgree(branches: Branches): boolean {
  return !repeatsEmptiness(branches) && everyNode(branches.flat()).every(dividesAlike);
}

function dividesAlike(node: PatternNode): boolean {
  // GNU tries an empty alternative last, wherever it stands.
  if (node.kind === 'group') return node.branches.slice(0, -1).every((branch) => widthOf([branch]).max > 0);
  if (node.kind !== 'repeat' || node.max <= 1) return true;
  // GNU prefers more rounds to longer ones when they are counted, and JavaScript forgets inner groups at each round.
  if (node.max !== Infinity && node.max > node.min && !hasFixedWidth([[node.item]])) return false;
  return everyNode([node.item]).filter((each) => each.kind === 'group').length <= 1;
}

function reading(states: readonly Reached[], character: string): Extract<State, { kind: 'read' }>[] {
  return states.filter((state) => state.kind === 'read').filter((state) => character && state.matches(character));
}

/** The states that can be reached between two characters, in JavaScript's order. */
function reach(from: readonly State[], before: string, next: string): Reached[] {
  const seen = new Set<State>();
  const reached: Reached[] = [];
  const visit = (state: State): void => {
    if (seen.has(state)) return;
    seen.add(state);
    if (state.kind === 'fork') state.ways.forEach(visit);
    else if (state.kind !== 'anchor') reached.push(state);
    else if (holds(state.source, before, next)) visit(state.next);
  };
  from.forEach(visit);
  return reached;
}

function holds(anchor: string, before: string, next: string): boolean {
  const regex = new RegExp(anchor, 'suy');
  regex.lastIndex = before.length;
  return regex.test(before + next);
}
