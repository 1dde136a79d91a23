/** Throws unless the result of `spawnSync`, or of shelljs's `exec`, tells of success. Gives the result back. */
export function checkStatus<Result extends { status: number | null } | { code: number }>(result: Result): Result {
  const { status, code, signal, error, stderr } = result as Record<string, unknown>;
  const exitCode = 'status' in result ? status : code;
  if (error) throw error;
  if (exitCode === 0) return result;
  const message = `Command failed with ${signal ? `signal ${String(signal)}` : `status ${String(exitCode)}`}\n${String(stderr || '')}`;
  throw Object.assign(new Error(message.trimEnd()), { status: exitCode, signal, stderr });
}
