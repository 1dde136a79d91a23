import type { Status } from '../error.ts';
import { callOneSync } from './run-one-sync.ts';
import { oneProgram, type RunRequest } from './job.ts';
import type { Argument, Decoded, OutputEncoding, SyncRunOptions } from './options.ts';

/** Like `capture2`, but blocks until the program ends. */
export function capture2Sync<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | SyncRunOptions<Encoding>,
  options?: SyncRunOptions<Encoding>,
): { stdout: Decoded<Encoding>; status: Status } {
  const request: RunRequest = {
    entry: capture2Sync,
    ends: ['input', 'output', 'forwarded'],
    ...oneProgram(file, args, options),
  };
  const { stdout, status } = callOneSync<Decoded<Encoding>>(request);
  return { stdout, status };
}

/** Like `capture3`, but blocks until the program ends. */
export function capture3Sync<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | SyncRunOptions<Encoding>,
  options?: SyncRunOptions<Encoding>,
): { stdout: Decoded<Encoding>; stderr: Decoded<Encoding>; status: Status } {
  const request: RunRequest = {
    entry: capture3Sync,
    ends: ['input', 'output', 'errors'],
    ...oneProgram(file, args, options),
  };
  const { stdout, stderr, status } = callOneSync<Decoded<Encoding>>(request);
  return { stdout, stderr, status };
}

/** Like `system`, but blocks until the program ends. */
export function systemSync(
  file: string,
  args?: readonly Argument[] | SyncRunOptions,
  options?: SyncRunOptions,
): Status {
  const request: RunRequest = { entry: systemSync, ends: [0, 1, 2], ...oneProgram(file, args, options) };
  const { status } = callOneSync(request);
  return status;
}
