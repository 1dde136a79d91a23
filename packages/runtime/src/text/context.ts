/** What `withContext` prints: grep's `-B`, `-A`, `-m` and `-n`. */
export interface ContextOptions {
  before?: number;
  after?: number;
  maxCount?: number;
  numbered?: boolean;
}

/** The lines that pass the test and those around them. If either side is asked for, `--` marks each gap. */
export function withContext(
  all: readonly string[],
  test: (line: string) => boolean,
  options: ContextOptions,
): string[] {
  const { before = 0, after = 0, maxCount = Infinity, numbered } = options;
  const marksGaps = options.before !== undefined || options.after !== undefined;
  const shown: string[] = [];
  let [next, lastMatch, count] = [0, -Infinity, 0];
  const show = (at: number, mark: string): void => {
    if (marksGaps && shown.length > 0 && at > next) shown.push('--');
    shown.push(`${numbered ? `${at + 1}${mark}` : ''}${all[at] || ''}`);
    next = at + 1;
  };
  all.forEach((line, at) => {
    if (count < maxCount && test(line)) {
      for (let earlier = Math.max(next, at - before); earlier < at; earlier++) show(earlier, '-');
      show(at, ':');
      [lastMatch, count] = [at, count + 1];
    } else if (at <= lastMatch + after) show(at, '-');
  });
  return shown;
}
