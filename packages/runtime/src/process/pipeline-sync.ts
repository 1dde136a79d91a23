import type { Status } from '../error.ts';
import type { Decoded, OutputEncoding, Stage, SyncRunOptions } from './options.ts';
import { concludeJob } from './outcome.ts';
import { runJobSync } from './run-sync.ts';
import { planPipeline } from './stages.ts';

/** Like `pipeline`, but blocks until the programs end. */
export function pipelineSync(stages: readonly Stage[], options?: SyncRunOptions): Status[] {
  const job = planPipeline(pipelineSync, [0, 1, 2], stages, options, true);
  return concludeJob(runJobSync(job)).statuses;
}

/** Like `capturePipeline`, but blocks until the programs end. */
export function capturePipelineSync<Encoding extends OutputEncoding = 'utf8'>(
  stages: readonly Stage[],
  options?: SyncRunOptions<Encoding>,
): { stdout: Decoded<Encoding>; stderr: Decoded<Encoding>; statuses: Status[] } {
  const job = planPipeline(capturePipelineSync, ['input', 'output', 'errors'], stages, options, true);
  const { stdout, stderr, statuses } = concludeJob<Decoded<Encoding>>(runJobSync(job));
  return { stdout, stderr, statuses };
}
