/** Capitalises a to z only, as `tr a-z A-Z` does. `toUpperCase` would also change é and ß. */
export function upperAscii(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** Lowers A to Z only, as `tr A-Z a-z` does. */
export function lowerAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
