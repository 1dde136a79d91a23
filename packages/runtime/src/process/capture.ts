import type { Status } from '../error.ts';
import { callAsync } from './call.ts';
import { oneProgram, type RunRequest } from './job.ts';
import type { Argument, Decoded, OutputEncoding, RunOptions } from './options.ts';

/** Runs a program and captures its stdout. Its stderr goes on to ours when it ends. */
export async function capture2<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | RunOptions<Encoding>,
  options?: RunOptions<Encoding>,
): Promise<{ stdout: Decoded<Encoding>; status: Status }> {
  const request: RunRequest = {
    entry: capture2,
    ends: ['input', 'output', 'forwarded'],
    ...oneProgram(file, args, options),
  };
  const { stdout, status } = await callAsync<Decoded<Encoding>>(request);
  return { stdout, status };
}

/** Runs a program and captures its stdout and stderr together, in the order written. */
export async function capture2e<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | RunOptions<Encoding>,
  options?: RunOptions<Encoding>,
): Promise<{ output: Decoded<Encoding>; status: Status }> {
  const request: RunRequest = {
    entry: capture2e,
    ends: ['input', 'output', 'output'],
    ...oneProgram(file, args, options),
  };
  const { stdout, status } = await callAsync<Decoded<Encoding>>(request);
  return { output: stdout, status };
}

/** Runs a program and captures its stdout and its stderr. */
export async function capture3<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | RunOptions<Encoding>,
  options?: RunOptions<Encoding>,
): Promise<{ stdout: Decoded<Encoding>; stderr: Decoded<Encoding>; status: Status }> {
  const request: RunRequest = {
    entry: capture3,
    ends: ['input', 'output', 'errors'],
    ...oneProgram(file, args, options),
  };
  const { stdout, stderr, status } = await callAsync<Decoded<Encoding>>(request);
  return { stdout, stderr, status };
}

/** Runs a program on our own stdin, stdout and stderr. */
export async function system(
  file: string,
  args?: readonly Argument[] | RunOptions,
  options?: RunOptions,
): Promise<Status> {
  const request: RunRequest = { entry: system, ends: [0, 1, 2], ...oneProgram(file, args, options) };
  const { status } = await callAsync(request);
  return status;
}
