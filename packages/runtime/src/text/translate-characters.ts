/** Replaces each character of `from` with the one at the same place in `to`. */
export function translateCharacters(text: string, from: string, to: string): string {
  const targets = [...to];
  const table = new Map([...from].map((character, at) => [character, targets[at]]));
  return text.replace(/[^]/gu, (character) => table.get(character) || character);
}
