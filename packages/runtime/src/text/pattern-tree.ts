/** A piece of a regular expression. The `source` of a set or an anchor is JavaScript's spelling of it. */
export type PatternNode =
  | { kind: 'character'; text: string }
  | { kind: 'set'; source: string }
  | { kind: 'anchor'; source: string }
  | { kind: 'group'; branches: PatternNode[][]; number?: number }
  | { kind: 'repeat'; item: PatternNode; min: number; max: number; lazy?: boolean }
  | { kind: 'backreference'; number: number };

/** Spells alternatives for `new RegExp`, with the flags `s` and `u`. */
export function patternSource(branches: readonly (readonly PatternNode[])[]): string {
  return branches.map((branch) => branch.map((node, at) => patternNodeSource(node, branch[at + 1])).join('')).join('|');
}

function patternNodeSource(node: PatternNode, next?: PatternNode): string {
  switch (node.kind) {
    case 'character':
      return node.text.replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
    case 'group':
      return `(${node.number === undefined ? '?:' : ''}${patternSource(node.branches)})`;
    case 'backreference':
      return next && /^\d/.test(patternNodeSource(next)) ? `(?:\\${node.number})` : `\\${node.number}`;
    case 'repeat': {
      const item = patternNodeSource(node.item);
      const isAtom = node.item.kind !== 'repeat' && node.item.kind !== 'anchor';
      return `${isAtom ? item : `(?:${item})`}${patternQuantifier(node.min, node.max)}${node.lazy ? '?' : ''}`;
    }
    default:
      return node.source;
  }
}

function patternQuantifier(min: number, max: number): string {
  if (max === Infinity) return ['*', '+'][min] || `{${min},}`;
  if (min === max) return `{${min}}`;
  return max === 1 ? '?' : `{${min},${max}}`;
}
