import type { Word, WordPart } from './tree.ts';

/** The word's text, if it has no expansion, value or pattern. */
export function plainText(word: Word): string | undefined {
  return hasGlob(word) ? undefined : literalText(word);
}

/** The word's text, if nothing in it is quoted or expanded, as in a reserved word. */
export function bareText(word: Word): string | undefined {
  return word.parts.every(({ quoting }) => quoting === 'none') ? literalText(word) : undefined;
}

function literalText({ parts }: Word): string | undefined {
  const texts = parts.map((part) => (part.kind === 'literal' ? part.text : undefined));
  return texts.includes(undefined) ? undefined : texts.join('');
}

/** The word's unquoted text, with `_` in place of each other part. */
export function unquotedText({ parts }: { parts: readonly WordPart[] }): string {
  return parts.map((part) => (part.kind === 'literal' && part.quoting === 'none' ? part.text : '_')).join('');
}

export function hasGlob(word: { parts: readonly WordPart[] }): boolean {
  const text = unquotedText(word);
  const bracket = text.indexOf('[');
  return /[*?]/.test(text) || (bracket >= 0 && text.includes(']', bracket + 2));
}
