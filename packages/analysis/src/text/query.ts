import { memoize } from '../collections.ts';
import { LIMITS } from '../limits.ts';
import type { Literal, Text, Unknown } from '../text.ts';

export function childrenOf(text: Text): readonly Text[] {
  switch (text.kind) {
    case 'concatenation':
      return text.parts;
    case 'reference':
      return [text.target];
    case 'choice':
      return text.options;
    case 'join':
      return text.items;
    default:
      return [];
  }
}

export const leavesOf: (text: Text) => readonly (Literal | Unknown)[] = memoize((text: Text) =>
  text.kind === 'literal' || text.kind === 'unknown' ? [text] : childrenOf(text).flatMap((child) => leavesOf(child)),
);

export function unknownsIn(text: Text): Unknown[] {
  return leavesOf(text).filter((leaf) => leaf.kind === 'unknown');
}

export function isShownBenign({ isBenign, safety }: Unknown): boolean {
  return isBenign ?? safety === 'inert';
}

/** Every stretch of text that visibly goes into the value. */
export const literalsIn: (text: Text) => string[] = memoize((text: Text) => {
  if (text.kind === 'literal') return [text.text];
  if (text.kind === 'unknown') return text.literals;
  const isJoined = text.kind === 'join' && (!text.exact || text.items.length > 1);
  const all = new Set(isJoined ? [text.separator] : []);
  for (const child of childrenOf(text)) for (const each of literalsIn(child)) all.add(each);
  return [...all];
});

/** What the value may be as a whole: references followed, and choices taken apart. */
export function alternativesOf(text: Text): Text[] {
  return text.kind === 'reference' || text.kind === 'choice' ? childrenOf(text).flatMap(alternativesOf) : [text];
}

/** Every string that the value can be, if there are few and all are known. */
export function knownStrings(text: Text): string[] | undefined {
  if (text.kind === 'literal') return [text.text];
  if (
    text.kind === 'unknown' ||
    (text.kind === 'join' && !text.exact) ||
    (text.kind === 'concatenation' && text.opaque)
  )
    return undefined;
  const isRow = text.kind === 'concatenation' || text.kind === 'join';
  let strings = isRow ? [''] : [];
  for (const [at, child] of childrenOf(text).entries()) {
    // What `||` or `??` has ruled out.
    if (!isRow && alternativesOf(child).length === 0) continue;
    const own = knownStrings(child);
    if (own === undefined) return undefined;
    const separator = text.kind === 'join' && at > 0 ? text.separator : '';
    strings = [
      ...new Set(isRow ? strings.flatMap((start) => own.map((end) => start + separator + end)) : [...strings, ...own]),
    ];
    if (strings.length > LIMITS.alternatives) return undefined;
  }
  return strings.length > 0 ? strings : undefined;
}

/** Whether the value is visibly empty at times, by a default, a caller or `|| ''`. */
export function mayBeEmpty(text: Text): boolean {
  if (text.kind === 'literal') return text.text === '';
  if (text.kind === 'unknown') return text.literals.includes('');
  if (text.kind === 'join') return !text.exact || text.items.every(mayBeEmpty);
  return text.kind === 'concatenation' ? text.parts.every(mayBeEmpty) : childrenOf(text).some(mayBeEmpty);
}

const SPECIAL: Readonly<Record<string, RegExp>> = {
  none: /[\s'"\\$`|&;<>()*?[\]{}]|^[~#]|^!$/,
  single: /'/,
  double: /["`]|\$(?![ /|])|\\($|[\\$\n])/,
  'here-document': /[\\$`]/,
  'ansi-c': /['\\]/,
};

/** Whether the shell takes the text as it is, between these quotes. */
export function isPlainIn(quoting: string, text: string): boolean {
  return SPECIAL[quoting]?.test(text) === false;
}
