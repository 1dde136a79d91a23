import type { Status } from '../error.ts';
import { planProgram } from './job.ts';
import type { Argument, Decoded, OutputEncoding, RunOptions } from './options.ts';
import { concludeJob } from './outcome.ts';
import { runOnRealEnds } from './real-ends.ts';
import { runJob } from './run.ts';

/** Runs a program and captures its stdout. Its stderr goes on to ours when it ends. */
export async function capture2<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | RunOptions<Encoding>,
  options?: RunOptions<Encoding>,
): Promise<{ stdout: Decoded<Encoding>; status: Status }> {
  const job = planProgram(capture2, ['input', 'output', 'forwarded'], file, [args, options]);
  const { stdout, status } = concludeJob<Decoded<Encoding>>(await runJob(job));
  return { stdout, status };
}

/** Runs a program and captures its stdout and stderr together, in the order written. */
export async function capture2e<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | RunOptions<Encoding>,
  options?: RunOptions<Encoding>,
): Promise<{ output: Decoded<Encoding>; status: Status }> {
  const job = planProgram(capture2e, ['input', 'output', 'output'], file, [args, options]);
  const { stdout, status } = concludeJob<Decoded<Encoding>>(await runOnRealEnds(job));
  return { output: stdout, status };
}

/** Runs a program and captures its stdout and its stderr. */
export async function capture3<Encoding extends OutputEncoding = 'utf8'>(
  file: string,
  args?: readonly Argument[] | RunOptions<Encoding>,
  options?: RunOptions<Encoding>,
): Promise<{ stdout: Decoded<Encoding>; stderr: Decoded<Encoding>; status: Status }> {
  const job = planProgram(capture3, ['input', 'output', 'errors'], file, [args, options]);
  const { stdout, stderr, status } = concludeJob<Decoded<Encoding>>(await runJob(job));
  return { stdout, stderr, status };
}

/** Runs a program on our own stdin, stdout and stderr. */
export async function system(
  file: string,
  args?: readonly Argument[] | RunOptions,
  options?: RunOptions,
): Promise<Status> {
  const job = planProgram(system, [0, 1, 2], file, [args, options]);
  const { status } = concludeJob(await runJob(job));
  return status;
}
