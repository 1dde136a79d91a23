import type { ExecException } from 'node:child_process';
import type { Status } from '../error.ts';
import { openLinks } from './fifo.ts';
import { planJob } from './job.ts';
import { signalStatus } from './launch.ts';
import type { Decoded, OutputEncoding, Stage, SyncRunOptions } from './options.ts';
import type { JobStage } from './outcome.ts';
import { runJob } from './run.ts';
import { planStages } from './stages.ts';

type PipelineCallback<Output> = (error: ExecException | null, stdout: Output, stderr: Output) => void;

/** Runs programs joined by pipes, with the callback and the error of `exec`. `check` is true unless it is given. */
export function execPipeline(stages: readonly Stage[], callback?: PipelineCallback<string>): void;
export function execPipeline<Encoding extends OutputEncoding = 'utf8'>(
  stages: readonly Stage[],
  options: SyncRunOptions<Encoding> | undefined,
  callback?: PipelineCallback<Decoded<Encoding>>,
): void;
export function execPipeline(stages: readonly Stage[], ...rest: unknown[]): void {
  const callback = rest.find((value) => typeof value === 'function') as PipelineCallback<unknown> | undefined;
  const options = { check: true, ...(rest[0] as SyncRunOptions) };
  const planned = planStages(['input', 'output', 'errors'], stages, options);
  for (const { asked } of planned)
    if (asked.stderr === 'forward') throw new TypeError("execPipeline cannot forward stderr: use 'inherit'");
  const outcome = runAsExec(planned, options).catch((error) => [error, '', '']);
  // Outside the promise, so that what the callback throws is an uncaught exception, as it is with `exec`.
  outcome.then((results) => callback && process.nextTick(callback, ...results));
}

/** Gives the arguments of the callback. */
async function runAsExec(stages: JobStage[], options: SyncRunOptions): Promise<unknown[]> {
  const { written, stop } = await runJob(planJob(execPipeline, stages, options, false), openLinks);
  const decode = (bytes: Buffer) =>
    options.encoding === 'buffer' ? bytes : bytes.toString(options.encoding || 'utf8');
  const [stdout, stderr] = [written.output, written.errors].map((chunks) => decode(Buffer.concat(chunks)));
  const failed = stages.filter(({ isChecked, status }) => stop || (isChecked && !(status as Status).success)).pop();
  if (!failed) return [null, stdout, stderr];
  const cmd = stages.map(({ words }) => words.join(' ')).join(' | ');
  const error = new Error(`Command failed: ${cmd}${stop ? ` (${stop.detail})` : ''}\n${stderr}`);
  if (options.signal && stop && stop.code === 'ABORT_ERR')
    Object.assign(error, { name: 'AbortError', cause: options.signal.reason });
  // A shell gives a status for a program that a signal ended, unless the signal was ours.
  const { code, signal } = failed.status as Status;
  const ending = stop ? { code: stop.code, signal } : { code: signal ? signalStatus(signal) : code || 1, signal: null };
  return [Object.assign(error, ending, { cmd, killed: Boolean(stop) }), stdout, stderr];
}
