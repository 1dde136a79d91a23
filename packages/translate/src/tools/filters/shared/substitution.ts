import { method } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { decline, type Outcome } from '../../../outcome.ts';
import { isAnchored, regexOf, type TranslatedPattern } from '../../../pattern/index.ts';
import { plainReplacement } from './line-code.ts';

/** Text, and the numbers of groups. 0 is the whole match. */
export type Replacement = readonly (string | number)[];

/** What `s///` and `sub` do to a string, or with `all` what `s///g` and `gsub` do. */
export function substitution(
  pattern: TranslatedPattern,
  replacement: Replacement,
  all: boolean,
): Outcome<(text: Expression) => Expression> {
  const matchesOnce = isAnchored(pattern.branches, '^') || isAnchored(pattern.branches, '$');
  const repeats = all && !matchesOnce;
  // JavaScript also finds an empty match right after another, and between the halves of an emoji.
  if (repeats && pattern.matchesEmpty && !addsNothingWhenEmpty(replacement)) {
    return decline('JavaScript would replace more empty matches than the tool does');
  }
  const target = pattern.text !== undefined && !repeats ? pattern.text : regexOf(pattern, repeats ? 'g' : '');
  const spelt = replacement.map((part, at) => spell(part, replacement[at + 1])).join('');
  return (text) => method(text, 'replace', target, spelt);
}

function addsNothingWhenEmpty(replacement: Replacement): boolean {
  return replacement.every((part) => typeof part === 'number' || part === '');
}

function spell(part: string | number, next: string | number | undefined): string {
  if (typeof part === 'string') return plainReplacement(part);
  if (part === 0) return '$&';
  return typeof next === 'string' && /^\d/.test(next) ? `$0${part}` : `$${part}`;
}
