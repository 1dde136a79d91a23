/** Counts words as `wc -w` does: between white space, and only those with a character that can be printed. */
export function countWords(text: string): number {
  return text.split(/[\t-\r\p{Zs}\u2060]+/u).filter((word) => /[^\p{Cc}\p{Cs}\p{Cn}\p{Zl}\p{Zp}]/u.test(word)).length;
}
