import { patternSource, type PatternNode } from './pattern-tree.ts';

/** Given the places in a line where a piece of a pattern may start, the places where it may end. */
type PatternStep = (line: string, starts: Set<number>) => Set<number>;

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
  const step = patternStep({ kind: 'group', branches: [[...nodes]] }, flags);
  return (line) => {
    let end = 0;
    return step(line, new Set([0, ...Array.from(line, (character) => (end += character.length))])).size > 0;
  };
}

function patternStep(node: PatternNode, flags: string): PatternStep {
  if (node.kind === 'repeat') return repeatedStep(patternStep(node.item, flags), node.min, node.max);
  if (node.kind === 'group') {
    const branches = node.branches.map((branch) => branch.map((each) => patternStep(each, flags)));
    return (line, starts) =>
      new Set(branches.flatMap((steps) => [...steps.reduce((places, step) => step(line, places), starts)]));
  }
  const regex = new RegExp(patternSource([[node]]), `${flags}y`);
  return (line, starts) => {
    const ends = new Set<number>();
    for (const start of starts) {
      regex.lastIndex = start;
      if (regex.test(line)) ends.add(regex.lastIndex);
    }
    return ends;
  };
}

function repeatedStep(step: PatternStep, min: number, max: number): PatternStep {
  return (line, starts) => {
    let places = starts;
    for (let round = 0; round < min && places.size > 0; round++) places = step(line, places);
    const reached = new Set(places);
    for (let round = min; round < max && places.size > 0; round++) {
      places = new Set([...step(line, places)].filter((place) => !reached.has(place)));
      for (const place of places) reached.add(place);
    }
    return reached;
  };
}
