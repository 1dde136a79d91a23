/** The fields with these numbers, or in these ranges, counted from 1. As with `cut`, a line with no delimiter is kept. */
export function cutFields(line: string, delimiter: string, ...wanted: (number | [from: number, to: number])[]): string {
  if (!line.includes(delimiter)) return line;
  const isWanted = (number: number) =>
    wanted.some((each) => (typeof each === 'number' ? each === number : each[0] <= number && number <= each[1]));
  return line
    .split(delimiter)
    .filter((_, at) => isWanted(at + 1))
    .join(delimiter);
}
