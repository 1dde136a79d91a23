/** Splits a line into words as a POSIX shell reads blanks, quotes and backslashes. Nothing is expanded. */
export function shellSplit(line: unknown): string[] {
  const text = `${line}`;
  const words: string[] = [];
  let word: string | undefined;
  let openQuote: { mark: string; index: number } | undefined;
  for (let index = 0; index < text.length; index++) {
    const mark: string | undefined = openQuote && openQuote.mark;
    const character = text.charAt(index);
    const next = text.charAt(index + 1);
    if (character === mark) {
      openQuote = undefined;
    } else if (character === '\\' && backslashEscapes(next, mark)) {
      if (next !== '\n') word = (word || '') + next;
      index++;
    } else if (!openQuote && (character === "'" || character === '"')) {
      openQuote = { mark: character, index };
      word = word || '';
    } else if (!openQuote && ' \t\n'.includes(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      word = (word || '') + character;
    }
  }
  if (openQuote) throw new SyntaxError(`Unmatched ${openQuote.mark} at character ${openQuote.index + 1} of: ${text}`);
  return word === undefined ? words : [...words, word];
}

function backslashEscapes(next: string, quote: string | undefined): boolean {
  return next !== '' && (quote === undefined || (quote === '"' && '$`"\\\n'.includes(next)));
}
