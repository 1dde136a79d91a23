import { CommandError } from '../error.ts';

/** What a piece of work printed. Text or bytes alone are its stdout; anything else counts as no output. */
export function printedBy(result: unknown): { stdout: string | Buffer; stderr: string | Buffer } {
  const streamOf = (value: unknown) => (typeof value === 'string' || Buffer.isBuffer(value) ? value : '');
  if (typeof result !== 'object' || result === null || Buffer.isBuffer(result))
    return { stdout: streamOf(result), stderr: '' };
  const { stdout, stderr } = result as { stdout?: unknown; stderr?: unknown };
  return { stdout: streamOf(stdout), stderr: streamOf(stderr) };
}

/** Whether a command ran and failed, as opposed to being timed out, aborted or never tried. */
export function isExitFailure(error: unknown): boolean {
  return error instanceof CommandError && typeof error.code !== 'string' && !error.killed;
}

/** Work that is under way, or a function that starts it. */
export type PendingWork = Promise<unknown> | (() => unknown);

/** Waits for the work, and gives what it printed whether or not it failed. */
export async function attemptWork(work: PendingWork): Promise<{ stdout: string; stderr: string; error: Error | null }> {
  let result: unknown;
  let error: Error | null = null;
  try {
    result = await (typeof work === 'function' ? work() : work);
  } catch (thrown) {
    result = error = thrown as Error;
  }
  const { stdout, stderr } = printedBy(result);
  return { stdout: stdout.toString(), stderr: stderr.toString(), error };
}

/** Gives the error of one piece of work all that the whole printed, also in its message. */
export function withOutput(error: Error, { stdout, stderr }: ReturnType<typeof printedBy>): Error {
  const own = printedBy(error).stderr.toString();
  const heading = own !== '' && error.message.endsWith(own) ? error.message.slice(0, -own.length) : error.message;
  if (stderr.length > 0) error.message = `${heading.trimEnd()}\n${stderr.slice(-(1 << 24)).toString()}`;
  return Object.assign(error, { stdout, stderr, output: [null, stdout, stderr] });
}
