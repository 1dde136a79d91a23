import { CommandError } from '../error.ts';
import { printedBy } from './attempt.ts';

export interface SpawnResult {
  status: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
  error?: Error;
}

/** Runs some work, and reports its success or failure in the shape of `spawnSync`'s result. */
export function spawnResult(work: () => unknown): SpawnResult {
  const outputOf = (result: unknown) => {
    const { stdout, stderr } = printedBy(result);
    return { stdout: stdout.toString(), stderr: stderr.toString() };
  };
  try {
    return { status: 0, signal: null, ...outputOf(work()) };
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    const result = { status: error.status, signal: error.signal, ...outputOf(error) };
    if (typeof error.code !== 'string') return result;
    // What never started has no output at all, whatever Node's types say.
    return Object.assign(result, { error }, error.stdout === null && { stdout: null, stderr: null });
  }
}
