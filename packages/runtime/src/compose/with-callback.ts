import type { ExecException } from 'node:child_process';
import { attemptWork, type PendingWork } from './attempt.ts';

/** Hands the outcome of some work to a callback, as `exec` does: `(error, stdout, stderr)`. */
export function withCallback(
  work: PendingWork,
  callback?: (error: ExecException | null, stdout: string, stderr: string) => void,
): void {
  void attemptWork(work).then(({ error, stdout, stderr }) => {
    // Outside the promise, so that what the callback throws is an uncaught exception, as it is with `exec`.
    if (typeof callback === 'function') process.nextTick(callback, error, stdout, stderr);
  });
}
