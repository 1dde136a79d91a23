import type { ExecException } from 'node:child_process';
import type { Status } from '../error.ts';
import { callAsync } from './call.ts';
import type { RunRequest } from './job.ts';
import type { Decoded, OutputEncoding, RunOptions, Stage } from './options.ts';
import { manyPrograms } from './stages.ts';

/** Runs programs joined by pipes, with the ends on our own streams. */
export async function pipeline(stages: readonly Stage[], options?: RunOptions): Promise<Status[]> {
  const request: RunRequest = { entry: pipeline, ends: [0, 1, 2], ...manyPrograms(stages, options) };
  const { statuses } = await callAsync(request);
  return statuses;
}

/** Runs programs joined by pipes, and captures the stdout of the last and the stderr of all. */
export async function capturePipeline<Encoding extends OutputEncoding = 'utf8'>(
  stages: readonly Stage[],
  options?: RunOptions<Encoding>,
): Promise<{ stdout: Decoded<Encoding>; stderr: Decoded<Encoding>; statuses: Status[] }> {
  const request: RunRequest = {
    entry: capturePipeline,
    ends: ['input', 'output', 'errors'],
    ...manyPrograms(stages, options),
  };
  const { stdout, stderr, statuses } = await callAsync<Decoded<Encoding>>(request);
  return { stdout, stderr, statuses };
}

type PipelineCallback<Output> = (error: ExecException | null, stdout: Output, stderr: Output) => void;

/** `capturePipeline` with the callback of `exec`. `check` is true unless it is given. */
export function execPipeline(stages: readonly Stage[], callback?: PipelineCallback<string>): void;
export function execPipeline<Encoding extends OutputEncoding = 'utf8'>(
  stages: readonly Stage[],
  options: RunOptions<Encoding> | undefined,
  callback?: PipelineCallback<Decoded<Encoding>>,
): void;
export function execPipeline(stages: readonly Stage[], ...rest: unknown[]): void {
  const callback = rest.find((value) => typeof value === 'function') as PipelineCallback<unknown> | undefined;
  const done = (...results: unknown[]) => callback && process.nextTick(callback, ...results);
  capturePipeline(stages, { check: true, ...(rest[0] as RunOptions) }).then(
    ({ stdout, stderr }) => done(null, stdout, stderr),
    (error) => done(error, error.stdout || '', error.stderr || ''),
  );
}
