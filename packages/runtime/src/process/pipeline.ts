import type { Status } from '../error.ts';
import { openLinks } from './fifo.ts';
import type { Decoded, OutputEncoding, RunOptions, Stage } from './options.ts';
import { concludeJob } from './outcome.ts';
import { runOnRealEnds } from './real-ends.ts';
import { runJob } from './run.ts';
import { planPipeline } from './stages.ts';

/** Runs programs joined by pipes, with the ends on our own streams. */
export async function pipeline(stages: readonly Stage[], options?: RunOptions): Promise<Status[]> {
  const job = planPipeline(pipeline, [0, 1, 2], stages, options);
  return concludeJob(await runJob(job, openLinks)).statuses;
}

/** Runs programs joined by pipes, and captures the stdout of the last and the stderr of all. */
export async function capturePipeline<Encoding extends OutputEncoding = 'utf8'>(
  stages: readonly Stage[],
  options?: RunOptions<Encoding>,
): Promise<{ stdout: Decoded<Encoding>; stderr: Decoded<Encoding>; statuses: Status[] }> {
  const job = planPipeline(capturePipeline, ['input', 'output', 'errors'], stages, options);
  const { stdout, stderr, statuses } = concludeJob<Decoded<Encoding>>(await runOnRealEnds(job));
  return { stdout, stderr, statuses };
}
