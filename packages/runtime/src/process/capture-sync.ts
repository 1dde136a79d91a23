import type { Status } from '../error.ts';
import { planProgram } from './job.ts';
import type { Argument, Decoded, OutputEncoding, SyncRunOptions } from './options.ts';
import { launchMerged, runOneSync } from './run-one-sync.ts';

/** Like `capture2`, but blocks until the program ends. */
export function capture2Sync<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | SyncRunOptions<Encoding>,
  options?: SyncRunOptions<Encoding>,
): { stdout: Decoded<Encoding>; status: Status } {
  const job = planProgram(capture2Sync, ['input', 'output', 'forwarded'], file, [args, options], true);
  const { stdout, status } = runOneSync<Decoded<Encoding>>(job);
  return { stdout, status };
}

/** Like `capture3`, but blocks until the program ends. */
export function capture3Sync<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | SyncRunOptions<Encoding>,
  options?: SyncRunOptions<Encoding>,
): { stdout: Decoded<Encoding>; stderr: Decoded<Encoding>; status: Status } {
  const job = planProgram(capture3Sync, ['input', 'output', 'errors'], file, [args, options], true);
  const { stdout, stderr, status } = runOneSync<Decoded<Encoding>>(job);
  return { stdout, stderr, status };
}

/** Like `system`, but blocks until the program ends. */
export function systemSync(
  file: string,
  args?: readonly Argument[] | SyncRunOptions,
  options?: SyncRunOptions,
): Status {
  const job = planProgram(systemSync, [0, 1, 2], file, [args, options], true);
  const { status } = runOneSync(job);
  return status;
}

/** Like `capture2e`, but blocks until the program ends. */
export function capture2eSync<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | SyncRunOptions<Encoding>,
  options?: SyncRunOptions<Encoding>,
): { output: Decoded<Encoding>; status: Status } {
  const job = planProgram(capture2eSync, ['input', 'output', 'output'], file, [args, options], true);
  const { stdout, status } = runOneSync<Decoded<Encoding>>(job, launchMerged);
  return { output: stdout, status };
}
