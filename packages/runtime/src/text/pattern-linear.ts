import { patternSource, type PatternNode } from './pattern-tree.ts';

/** A place in a pattern. With a `regex`, that must match before going on. With no way on, it is the end. */
interface PatternState {
  regex?: RegExp;
  next: PatternState[];
}

const MOST_PATTERN_STATES = 1_000_000;

/** Whether the nodes leave JavaScript's matcher so few choices that no line can keep it busy for long. */
export function backtracksLittle(nodes: readonly PatternNode[]): boolean {
  const choices = (node: PatternNode): number => {
    if (node.kind === 'repeat') return node.item.kind === 'set' || node.item.kind === 'character' ? 1 : Infinity;
    if (node.kind !== 'group') return 0;
    const inBranches = node.branches.map((branch) => branch.reduce((sum, each) => sum + choices(each), 0));
    return inBranches.reduce((most, each) => Math.max(most, each)) + (node.branches.length > 1 ? 0.25 : 0);
  };
  return choices({ kind: 'group', branches: [[...nodes]] }) < 2;
}

/** A test that follows every way through the pattern at once, and so never backtracks. It knows no back-references. */
export function linearMatcher(nodes: readonly PatternNode[], flags: string): (line: string) => boolean {
  const start = patternStates(nodes, flags);
  return (line) => {
    let [at, states] = [0, new Set([start])];
    for (const character of [...line, '']) {
      const following = new Set([start]);
      for (const { regex, next } of states) {
        if (next.length === 0) return true;
        if (regex) regex.lastIndex = at;
        if (regex && !regex.test(line)) continue;
        for (const state of next) (regex && regex.lastIndex > at ? following : states).add(state);
      }
      [at, states] = [at + character.length, following];
    }
    return false;
  };
}

function patternStates(nodes: readonly PatternNode[], flags: string): PatternState {
  const regexes = new Map<PatternNode, RegExp>();
  let count = 0;
  const buildAll = (all: readonly PatternNode[], next: PatternState): PatternState =>
    all.reduceRight((rest, node) => build(node, rest), next);
  const build = (node: PatternNode, next: PatternState): PatternState => {
    if (++count > MOST_PATTERN_STATES) throw new SyntaxError('regular expression too big');
    if (node.kind === 'group') return { next: node.branches.map((branch) => buildAll(branch, next)) };
    if (node.kind !== 'repeat') {
      const regex = regexes.get(node) || new RegExp(patternSource([[node]]), `${flags}y`);
      regexes.set(node, regex);
      return { regex, next: [next] };
    }
    let state: PatternState = { next: [next] };
    if (node.max === Infinity) state.next.push(build(node.item, state));
    else for (let round = node.min; round < node.max; round++) state = { next: [build(node.item, state), next] };
    return buildAll(Array<PatternNode>(node.min).fill(node.item), state);
  };
  return buildAll(nodes, { next: [] });
}
