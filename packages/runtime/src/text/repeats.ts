/** Neighbouring lines that are alike. */
export interface Repeat {
  /** The first of them. */
  line: string;
  count: number;
  members: string[];
}

/** Groups neighbouring lines that have the same key, as `uniq` does. */
export function groupRepeats(all: readonly string[], keyOf = (line: string): string => line): Repeat[] {
  const repeats: Repeat[] = [];
  let lastKey: string | undefined;
  for (const line of all) {
    const key = keyOf(line);
    const last = repeats[repeats.length - 1];
    if (last && key === lastKey) last.count = last.members.push(line);
    else repeats.push({ line, count: 1, members: [line] });
    lastKey = key;
  }
  return repeats;
}
