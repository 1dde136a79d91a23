import { readSync, writeSync } from 'node:fs';
import { quietly } from '../quietly.ts';
import { reuseFifos } from './fifo.ts';
import { inputBytes } from './job.ts';
import type { Job, JobResults } from './outcome.ts';
import { startOnWorker, workerTurns } from './pipeline-worker.ts';
import { finishJob, keepOutput, pipesOf, superviseJob, wireStages } from './supervise.ts';
import { canFollowHere, startHere } from './zombies.ts';

/** Runs all stages of a job at once, and blocks until they end. `spawnSync` cannot: it runs one program at a time. */
export function runJobSync<Output>(job: Job): JobResults<Output> {
  const fifos = reuseFifos(pipesOf(job));
  const ours = new Map<string, number>();
  for (const [name, [read, write]] of fifos)
    if (!name.startsWith('link')) ours.set(name, name === 'input' ? write : read);
  wireStages(job, fifos);
  const { poll, halt } = canFollowHere(job) ? startHere(job) : startOnWorker(job);
  const [step, pump] = [superviseJob(job, () => (halt(), ours.clear()), ours), pumpFifos(job, ours)];
  for (let idle = 0, turn = Atomics.load(workerTurns, 0); poll(), !step(); turn = Atomics.load(workerTurns, 0)) {
    // The longer nothing has moved, the less often we look.
    idle = pump() ? 0 : idle + 1;
    if (idle) Atomics.wait(workerTurns, 0, turn, Math.min(0.05 * 1.1 ** idle, 20));
  }
  return finishJob(job);
}

/** Gives a function that moves what it can through our ends of the FIFOs, and tells whether anything changed. */
function pumpFifos(job: Job, ours: Map<string, number>): () => boolean {
  const buffer = Buffer.allocUnsafe(1 << 16);
  // Deno throws after writing only a part, and does not say how much. A pipe takes up to 512 bytes whole or not at all.
  const most = process.versions['deno'] ? 512 : 1 << 16;
  let input = inputBytes((job.options.input as string) || '');
  const move = ([name, descriptor]: [string, number]) => {
    // Both throw when they would have to wait.
    const count = quietly(() =>
      name === 'input'
        ? writeSync(descriptor, input.subarray(0, most))
        : readSync(descriptor, buffer, 0, 1 << 16, null),
    );
    if (name === 'input') input = input.subarray(count || 0);
    else if (count) keepOutput(job, name, Buffer.from(buffer.subarray(0, count)));
    return (name === 'input' ? input.length === 0 || Object(job.stages[0]).status : count === 0)
      ? ours.delete(name)
      : count;
  };
  return () => [...ours].filter(move).length > 0;
}
