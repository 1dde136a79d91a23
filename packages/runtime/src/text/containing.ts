/** A test for lines that hold any of the strings, given one to a line, as `grep -F` reads them. */
export function containing(strings: string, { invert = false } = {}): (line: string) => boolean {
  const wanted = `${strings}`.split('\n');
  return (line) => wanted.some((text) => line.includes(text)) !== invert;
}
