import type { ExecException } from 'node:child_process';
import type { Status } from '../error.ts';
import type { Decoded, OutputEncoding, RunOptions, Stage, SyncRunOptions } from './options.ts';
import { runOnRealEnds } from './real-ends.ts';
import { runJob, runOnLinks } from './run.ts';
import { planPipeline } from './stages.ts';

/** Runs programs joined by pipes, with the ends on our own streams. */
export async function pipeline(stages: readonly Stage[], options?: RunOptions): Promise<Status[]> {
  return (await runJob(planPipeline(pipeline, [0, 1, 2], stages, options), runOnLinks)).statuses;
}

/** Runs programs joined by pipes, and captures the stdout of the last and the stderr of all. */
export async function capturePipeline<Encoding extends OutputEncoding = 'utf8'>(
  stages: readonly Stage[],
  options?: RunOptions<Encoding>,
): Promise<{ stdout: Decoded<Encoding>; stderr: Decoded<Encoding>; statuses: Status[] }> {
  const job = planPipeline(capturePipeline, ['input', 'output', 'errors'], stages, options);
  const { stdout, stderr, statuses } = await runJob<Decoded<Encoding>>(job, runOnRealEnds);
  return { stdout, stderr, statuses };
}

type PipelineCallback<Output> = (error: ExecException | null, stdout: Output, stderr: Output) => void;

/** `capturePipeline` with the callback of `exec`. `check` is true unless it is given. */
export function execPipeline(stages: readonly Stage[], callback?: PipelineCallback<string>): void;
export function execPipeline<Encoding extends OutputEncoding = 'utf8'>(
  stages: readonly Stage[],
  options: SyncRunOptions<Encoding> | undefined,
  callback?: PipelineCallback<Decoded<Encoding>>,
): void;
export function execPipeline(stages: readonly Stage[], ...rest: unknown[]): void {
  const callback = rest.find((value) => typeof value === 'function') as PipelineCallback<unknown> | undefined;
  const options = { check: true, ...(rest[0] as SyncRunOptions) };
  const run = async () => planPipeline(execPipeline, ['input', 'output', 'errors'], stages, options);
  // Outside the promise, so that what the callback throws is an uncaught exception, as it is with `exec`.
  const done = (error: unknown, { stdout = '', stderr = '' } = Object(error)) =>
    callback && process.nextTick(callback, error, stdout, stderr);
  const results = run().then((job) => runJob(job, runOnLinks));
  results.then((output) => done(null, output), done);
}
