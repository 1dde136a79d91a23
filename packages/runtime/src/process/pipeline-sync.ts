import type { Status } from '../error.ts';
import { callInWorker } from './call-in-worker.ts';
import type { RunRequest } from './job.ts';
import type { Decoded, OutputEncoding, Stage, SyncRunOptions } from './options.ts';
import { manyPrograms } from './stages.ts';

/** Like `pipeline`, but blocks until the programs end. */
export function pipelineSync(stages: readonly Stage[], options?: SyncRunOptions): Status[] {
  const request: RunRequest = { entry: pipelineSync, ends: [0, 1, 2], ...manyPrograms(stages, options) };
  const { statuses } = callInWorker(request);
  return statuses;
}

/** Like `capturePipeline`, but blocks until the programs end. */
export function capturePipelineSync<Encoding extends OutputEncoding = 'utf8'>(
  stages: readonly Stage[],
  options?: SyncRunOptions<Encoding>,
): { stdout: Decoded<Encoding>; stderr: Decoded<Encoding>; statuses: Status[] } {
  const request: RunRequest = {
    entry: capturePipelineSync,
    ends: ['input', 'output', 'errors'],
    ...manyPrograms(stages, options),
  };
  const { stdout, stderr, statuses } = callInWorker<Decoded<Encoding>>(request);
  return { stdout, stderr, statuses };
}
