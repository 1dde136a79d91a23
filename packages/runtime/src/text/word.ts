/** The source of a set of what grep takes words to be made of. JavaScript's `\w` and `\b` know only ASCII. */
export const WORD_CHARACTER = '[\\p{Alpha}\\p{Nd}_]';

/** Whether the text holds the word with no letter, digit or underscore next to it, as `grep -w` asks. */
export function hasWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = at < text.length ? text.indexOf(word, at + 1) : -1) {
    const before = text.slice(Math.max(0, at - 2), at);
    const after = text.slice(at + word.length);
    if (!/[\p{Alpha}\p{Nd}_]$/u.test(before) && !/^[\p{Alpha}\p{Nd}_]/u.test(after)) return true;
  }
  return false;
}
