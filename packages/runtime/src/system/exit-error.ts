/** The error of a command that ends with this status, with the fields that `execSync` and `exec` give theirs. */
export function exitError(command: string, status: number, stdout = ''): Error {
  const fields = { status, code: status, signal: null, killed: false, cmd: command, stdout, stderr: '' };
  return Object.assign(new Error(`Command failed: ${command}`), fields);
}

/** Gives the matches back. If there are none it fails with status 1, as grep does. */
export function failIfEmpty(matches: string[]): string[] {
  if (matches.length === 0) throw exitError('grep', 1);
  return matches;
}

/** Gives the count back. If it is 0 it fails with status 1, as `grep -c` does after printing it. */
export function failIfZero(count: number): number {
  if (count === 0) throw exitError('grep', 1, '0\n');
  return count;
}

/** Fails with status 1 unless the condition holds, as `test` and `grep -q` do. Like them it has no output. */
export function failIfNot(condition: boolean, command = 'test'): string {
  if (!condition) throw exitError(command, 1);
  return '';
}

/** Rejects with status 1 unless the test passes. */
export async function rejectIfNot(test: () => boolean): Promise<void> {
  failIfNot(test());
}
