import { toolFailure } from '../tool-failure.ts';

/** Gives the matches back. If there are none it fails with status 1, as grep does. */
export function requireMatch(matches: string[]): string[] {
  if (matches.length === 0) throw toolFailure('grep', 1);
  return matches;
}

/** Gives the count back. If it is 0 it fails with status 1, as `grep -c` does after printing it. */
export function requireCount(count: number): number {
  if (count === 0) throw toolFailure('grep', 1, '', '0\n');
  return count;
}

/** Fails with status 1 unless a match was found, and like `grep -q` has no output. */
export function requireFound(found: boolean): string {
  if (!found) throw toolFailure('grep', 1);
  return '';
}
