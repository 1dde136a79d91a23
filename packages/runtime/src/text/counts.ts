/** Counts lines as `wc -l` does, which leaves out a last one with no newline. */
export function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Counts words as `wc -w` does: between white space, and only those with a character that can be printed. */
export function countWords(text: string): number {
  return text.split(/[\t-\r\p{Zs}\u2060]+/u).filter((word) => /[^\p{Cc}\p{Cs}\p{Cn}\p{Zl}\p{Zp}]/u.test(word)).length;
}
