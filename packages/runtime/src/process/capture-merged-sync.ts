import type { Status } from '../error.ts';
import { callInWorker } from './call-in-worker.ts';
import { oneProgram, type RunRequest } from './job.ts';
import type { Argument, Decoded, OutputEncoding, SyncRunOptions } from './options.ts';

/** Like `capture2e`, but blocks until the program ends. */
export function capture2eSync<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | SyncRunOptions<Encoding>,
  options?: SyncRunOptions<Encoding>,
): { output: Decoded<Encoding>; status: Status } {
  const request: RunRequest = {
    entry: capture2eSync,
    ends: ['input', 'output', 'output'],
    ...oneProgram(file, args, options),
  };
  const { stdout, status } = callInWorker<Decoded<Encoding>>(request);
  return { output: stdout, status };
}
