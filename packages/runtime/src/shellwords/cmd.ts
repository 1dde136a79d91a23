/** Quotes a value as one argument on a cmd.exe command line. */
export function quoteForCmd(value: unknown): string {
  const word = `${value}`;
  if (/[\0\r\n]/.test(word)) {
    throw new TypeError(`cmd.exe cannot pass a line break or a NUL byte in an argument: ${JSON.stringify(word)}`);
  }
  if (/^[\w@+:./\\-]+$/.test(word)) return word;
  const escaped = word
    // Programs halve the backslashes before a quote. A doubled quote keeps cmd.exe inside the quoted span.
    .replace(/\\+/g, (run, at: number) => ((word[at + run.length] ?? '"') === '"' ? run + run : run))
    .replace(/"/g, '""')
    // Quotes do not stop %NAME%. An empty slice of %cd% after each percent sign does.
    .replace(/%/g, '%%cd:~,%');
  return `"${escaped}"`;
}
