import { automatonOf, type State } from './automaton.ts';
import { everyNode, isAnchored, isSingle, type Branches } from './tree.ts';

/** How many ways lead to each state. */
type Ways = Map<State, number>;

const LINE_LENGTH = 160;
const MOST_WAYS = 1e8;
const LINES_KEPT = 16;

/** A pattern that takes more steps than this to judge is taken to be bad. */
const MOST_STEPS = 1_000_000;

/**
 * Whether some short line could keep JavaScript's backtracking matcher busy for ages; grep's does not backtrack.
 * It grows the lines that can be read in the most ways, a character at a time, and counts those ways.
 */
export function backtracksBadly(branches: Branches, ignoreCase: boolean): boolean {
  // Alternatives are tried one after another, so their costs only add up.
  if (branches.every((branch) => hasFewChoices([branch]))) return false;
  const automaton = automatonOf(branches, ignoreCase);
  if (!automaton) return true;
  const { start, alphabet } = automaton;
  const startsAnywhere = !isAnchored(branches, '^');
  const closures = new Map<State, Ways>();
  const closureOf = (state: State): Ways => {
    const ways = closures.get(state) ?? spread(state, closureOf, closures);
    closures.set(state, ways);
    return ways;
  };

  let lines = [closureOf(start)];
  let steps = 0;
  for (let length = 0; length < LINE_LENGTH; length++) {
    const best = new Map<string, { ways: Ways; total: number }>();
    for (const line of lines) {
      for (const character of alphabet) {
        const ways: Ways = new Map(startsAnywhere ? closureOf(start) : []);
        const ids: number[] = [];
        for (const [state, count] of line) {
          if (state.kind !== 'read' || !state.matches(character)) continue;
          add(ways, closureOf(state.next), count);
          ids.push(state.id);
        }
        const total = [...ways.values()].reduce((sum, count) => sum + count, 0);
        steps += line.size;
        if (total > MOST_WAYS || steps > MOST_STEPS) return true;
        const key = ids.sort().join();
        if (total > (best.get(key)?.total ?? 0)) best.set(key, { ways, total });
      }
    }
    const ranked = [...best.values()].sort((one, other) => other.total - one.total);
    lines = ranked.slice(0, LINES_KEPT).map(({ ways }) => ways);
  }
  return false;
}

function hasFewChoices(branches: Branches): boolean {
  const nodes = everyNode(branches.flat());
  const repeats = nodes.filter((node) => node.kind === 'repeat');
  if (repeats.some((node) => node.max > 1 && !isSingle(node.item))) return false;
  const forks = nodes.filter((node) => node.kind === 'group' && node.branches.length > 1);
  return repeats.filter((node) => node.max > node.min).length + forks.length <= 3;
}

/** The ways from a state to those that read or accept. A loop that comes round without reading adds none. */
function spread(state: State, closureOf: (state: State) => Ways, known: Map<State, Ways>): Ways {
  if (state.kind === 'read' || state.kind === 'accept') return new Map([[state, 1]]);
  known.set(state, new Map());
  const ways: Ways = new Map();
  for (const next of state.kind === 'fork' ? state.ways : [state.next]) add(ways, closureOf(next), 1);
  return ways;
}

function add(into: Ways, ways: Ways, times: number): void {
  for (const [state, count] of ways) into.set(state, (into.get(state) ?? 0) + count * times);
}
