import type { PatternNode } from '@debash/runtime';

export type Branches = PatternNode[][];

export const START: PatternNode = { kind: 'anchor', source: '^' };
export const END: PatternNode = { kind: 'anchor', source: '$' };

export function characters(text: string): PatternNode[] {
  return [...text].map((each) => ({ kind: 'character', text: each }));
}

/** The text that the nodes spell, if they are all plain characters. */
export function plainText(nodes: readonly PatternNode[]): string | undefined {
  return nodes.every((node) => node.kind === 'character') ? nodes.map((node) => node.text).join('') : undefined;
}

/** The nodes and all that they hold. */
export function everyNode(nodes: readonly PatternNode[]): PatternNode[] {
  return nodes.flatMap((node) => {
    if (node.kind === 'group') return [node, ...everyNode(node.branches.flat())];
    return node.kind === 'repeat' ? [node, ...everyNode([node.item])] : [node];
  });
}

export function hasBackreference(branches: Branches): boolean {
  return everyNode(branches.flat()).some((node) => node.kind === 'backreference');
}

export function isAnchor(node: PatternNode | undefined, source: '^' | '$'): boolean {
  return node?.kind === 'anchor' && node.source === source;
}

export function isSingle(node: PatternNode): boolean {
  return node.kind === 'character' || node.kind === 'set';
}

/** The fewest and the most characters that a match can have. */
export function widthOf(branches: Branches): { min: number; max: number } {
  const widths = branches.map((branch) =>
    branch.map(nodeWidth).reduce((sum, each) => ({ min: sum.min + each.min, max: sum.max + each.max }), {
      min: 0,
      max: 0,
    }),
  );
  return { min: Math.min(...widths.map(({ min }) => min)), max: Math.max(...widths.map(({ max }) => max)) };
}

function nodeWidth(node: PatternNode): { min: number; max: number } {
  if (node.kind === 'group') return widthOf(node.branches);
  if (node.kind === 'backreference') return { min: 0, max: Infinity };
  if (node.kind !== 'repeat') return node.kind === 'anchor' ? { min: 0, max: 0 } : { min: 1, max: 1 };
  const { min, max } = nodeWidth(node.item);
  return { min: min * node.min, max: max === 0 || node.max === 0 ? 0 : max * node.max };
}

export function hasFixedWidth(branches: Branches): boolean {
  const { min, max } = widthOf(branches);
  return min === max;
}

/** Whether every match touches that end of the text. */
export function isAnchored(branches: Branches, end: '^' | '$'): boolean {
  return branches.every((branch) => {
    const edge = branch.at(end === '^' ? 0 : -1);
    return edge?.kind === 'group' ? isAnchored(edge.branches, end) : isAnchor(edge, end);
  });
}

/** Puts nodes before and after all the alternatives. */
export function surround(before: PatternNode, branches: Branches, after: PatternNode): Branches {
  return [[before, ...(branches.length === 1 ? branches.flat() : [{ kind: 'group' as const, branches }]), after]];
}

/** Whether a set or a character matches the given character. */
export function matcherOf(node: PatternNode, ignoreCase: boolean): (character: string) => boolean {
  if (node.kind === 'set') {
    const regex = new RegExp(node.source, ignoreCase ? 'isu' : 'su');
    return (character) => regex.test(character);
  }
  const fold = (text: string) => (ignoreCase ? text.toUpperCase() : text);
  return (character) => node.kind === 'character' && fold(node.text) === fold(character);
}
