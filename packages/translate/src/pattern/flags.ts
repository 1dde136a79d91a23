import { patternSource, type PatternNode } from '@debash/runtime';
import { everyNode, matcherOf, type Branches } from './tree.ts';

/** The flags that change what this pattern matches. */
export function flagsFor(branches: Branches, ignoreCase: boolean): string {
  const hasDot = everyNode(branches.flat()).some((node) => node.kind === 'set' && node.source === '.');
  const namesUnicode = /\\p\{|[\u{10000}-\u{10ffff}]/u.test(patternSource(branches));
  return `${ignoreCase ? 'i' : ''}${hasDot ? 's' : ''}${namesUnicode || countsCharacters(branches) ? 'u' : ''}`;
}

/** Without `u` an astral character is two. A greedy run takes both, unless the next run needs one back. */
function countsCharacters(branches: Branches): boolean {
  let counts = false;
  const afterAny = (alternatives: Branches, afterRun: boolean): boolean =>
    alternatives.map((branch) => branch.reduce(after, afterRun)).includes(true);

  /** Whether what has been matched after the node may end in a run of any characters. */
  const after = (afterRun: boolean, node: PatternNode): boolean => {
    if (node.kind === 'group') return afterAny(node.branches, afterRun);
    if (node.kind === 'anchor') {
      counts ||= /\\[BSWD]|\[\^|\(\?<?!|(?<!\\)\./.test(node.source);
      return afterRun;
    }
    if (node.kind !== 'repeat') {
      counts ||= node.kind === 'backreference' || takesAstral(node);
      return false;
    }
    if (takesAstral(node.item)) {
      counts ||= node.max !== Infinity || node.min > (afterRun || node.lazy ? 0 : 1);
      return true;
    }
    const once = after(afterRun, node.item);
    if (node.max > 1 && once && !afterRun) after(true, node.item);
    return once || (node.min === 0 && afterRun);
  };
  afterAny(branches, false);
  return counts;
}

function takesAstral(node: PatternNode): boolean {
  return node.kind === 'set' && matcherOf(node, false)('😀');
}
