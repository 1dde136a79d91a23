const LONGEST_QUOTATION = 50;

export const DEP0190 = 'Node has deprecated a list of arguments together with `shell` (DEP0190).';

/** The user's text as a message quotes it: on one line, and cut if it is long. */
export function code(text: string): string {
  const characters = [...text.replace(/\s+/g, ' ').trim()];
  const cut = characters.length > LONGEST_QUOTATION ? [...characters.slice(0, LONGEST_QUOTATION - 1), '…'] : characters;
  return `\`${cut.join('')}\``;
}

export function listed(items: readonly string[]): string {
  const unique = [...new Set(items)];
  return unique.length < 2 ? unique.join('') : `${unique.slice(0, -1).join(', ')} and ${unique.at(-1)}`;
}
