import { WORD_CHARACTER, type PatternNode } from '@debash/runtime';
import { isWordCharacter } from './automaton.ts';
import { END, START, isAnchor, isSingle, type Branches } from './tree.ts';

export const NO_WORD_BEFORE: PatternNode = { kind: 'anchor', source: `(?<!${WORD_CHARACTER})` };
export const NO_WORD_AFTER: PatternNode = { kind: 'anchor', source: `(?!${WORD_CHARACTER})` };

const WORD_START = `(?<!${WORD_CHARACTER})(?=${WORD_CHARACTER})`;
const WORD_END = `(?<=${WORD_CHARACTER})(?!${WORD_CHARACTER})`;

/** The same pattern in fewer words: `[.]` is a character, and `\b` next to a letter need only look the other way. */
export function tidy(branches: Branches): Branches {
  return branches.map((branch) => branch.map((node, at) => tidyNode(node, branch[at - 1], branch[at + 1])));
}

function tidyNode(node: PatternNode, previous?: PatternNode, next?: PatternNode): PatternNode {
  if (node.kind === 'group') return { ...node, branches: tidy(node.branches) };
  if (node.kind === 'repeat') return { ...node, item: tidyNode(node.item) };
  if (node.kind === 'set') {
    const text = /^\[([^\\^])\]$/u.exec(node.source)?.[1];
    return text === undefined ? { ...node, source: shortSet(node.source) } : { kind: 'character', text };
  }
  if (node.kind !== 'anchor') return node;
  if (node.source.includes(WORD_START) && isAlwaysWord(next)) return NO_WORD_BEFORE;
  return node.source.includes(WORD_END) && isAlwaysWord(previous) ? NO_WORD_AFTER : node;
}

function shortSet(source: string): string {
  const [, negation, others] = /^\[(\^?)\\t-\\r \\u1680[\\u\da-f-]{46}\\u3000(.*)\]$/.exec(source) ?? [];
  if (others === '') return `[${negation ? '' : '^'}\\S\\xa0\\u2007\\u202f\\ufeff]`;
  return source.replace(/^\[(\\p\{\w+\})\]$/, '$1');
}

export function isAlwaysWord(node: PatternNode | undefined): boolean {
  if (node?.kind === 'repeat') return node.min > 0 && isAlwaysWord(node.item);
  if (node?.kind === 'set') return node.source === WORD_CHARACTER || /^\[(?:a-z|A-Z|0-9|\w)+\]$/.test(node.source);
  return node?.kind === 'character' && isWordCharacter(node.text);
}

/** Drops what cannot change whether a line matches, such as `.*` at either end. Groups may go, so none may be named. */
export function forTesting(branches: Branches): Branches {
  return branches.flatMap((branch) => {
    const nodes = branch.flatMap((node) =>
      node.kind === 'group' && node.branches.length === 1 ? node.branches.flat() : [node],
    );
    if (isAnchor(nodes[0], '^') && isAnyText(nodes[1])) nodes.shift();
    if (isAnchor(nodes.at(-1), '$') && isAnyText(nodes.at(-2))) nodes.pop();
    while (isOptional(nodes[0])) nodes.shift();
    while (isOptional(nodes.at(-1))) nodes.pop();
    const [only] = nodes;
    return nodes.length === 1 && only?.kind === 'group' ? forTesting(only.branches) : [nodes];
  });
}

/** A match that starts with `.*` starts the line. Saying so spares JavaScript a new try from every character. */
export function anchorLeadingText(branches: Branches): Branches {
  const [branch] = branches;
  return branch && branches.length === 1 && isAnyText(leadingNode(branch)) ? [[START, ...branch]] : branches;
}

function leadingNode([first]: readonly PatternNode[]): PatternNode | undefined {
  return first?.kind === 'group' && first.branches.length === 1 ? leadingNode(first.branches.flat()) : first;
}

/** Makes the pattern match whole lines, without doubling anchors that it has. */
export function forWholeLine(branches: Branches): Branches {
  const bare = branches.map((branch) =>
    branch.slice(isAnchor(branch[0], '^') ? 1 : 0, isAnchor(branch.at(-1), '$') ? -1 : undefined),
  );
  return [[START, ...(bare.length === 1 ? bare.flat() : [{ kind: 'group' as const, branches: bare }]), END]];
}

function isOptional(node: PatternNode | undefined): boolean {
  return node?.kind === 'repeat' && node.min === 0;
}

function isAnyText(node: PatternNode | undefined): boolean {
  if (node?.kind !== 'repeat' || node.min > 0 || node.max !== Infinity || node.lazy) return false;
  return isSingle(node.item) && node.item.kind === 'set' && node.item.source === '.';
}
