/** Fails as a command does that ends with this status, with the fields that `execSync` and `exec` give an error. */
export function failAsCommand(command: string, status: number, stdout = ''): never {
  const fields = { status, code: status, signal: null, killed: false, cmd: command, stdout, stderr: '' };
  throw Object.assign(new Error(`Command failed: ${command}`), fields);
}

/** Gives the matches back. If there are none it fails with status 1, as grep does. */
export function failIfEmpty(matches: string[]): string[] {
  return matches.length > 0 ? matches : failAsCommand('grep', 1);
}

/** Gives the count back. If it is 0 it fails with status 1, as `grep -c` does after printing it. */
export function failIfZero(count: number): number {
  return count || failAsCommand('grep', 1, '0\n');
}

/** Fails with status 1 unless the condition holds, as `test` and `grep -q` do. Like them it has no output. */
export function failIfNot(condition: boolean, command = 'test'): string {
  return condition ? '' : failAsCommand(command, 1);
}

/** Rejects with status 1 unless the test passes. */
export async function rejectIfNot(test: () => boolean): Promise<void> {
  failIfNot(test());
}
