/** Quotes a word as one argument on a cmd.exe command line. */
export function quoteForCmd(word: string): string {
  if (/[\0\r\n]/.test(word)) throw new TypeError(`cmd.exe cannot pass a line break or a NUL byte in: ${word}`);
  // Programs halve the backslashes before a quote. A doubled quote keeps cmd.exe inside the quoted span.
  const doubled = word.replace(/(\\*)("|$)/g, '$1$1$2$2');
  // Quotes do not stop %NAME%. An empty slice of %cd% after each percent sign does.
  return /^[\w@+:./\\-]+$/.test(word) ? word : `"${doubled.replace(/%/g, '%%cd:~,%')}"`;
}
