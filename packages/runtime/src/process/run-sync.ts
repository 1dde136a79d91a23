import { closeSync, readSync, writeSync } from 'node:fs';
import { quietly } from '../quietly.ts';
import { reuseFifos, takeLinks } from './fifo.ts';
import { inputBytes } from './job.ts';
import { IS_WHOLE } from './omitted.ts';
import type { Job } from './outcome.ts';
import { hearWorker, startOnWorker } from './pipeline-worker.ts';
import { advanceJob, keepOutput, pipesOf, reviewJob, wireStages } from './supervise.ts';

/**
 * Runs all stages of a job at once, which `spawnSync` cannot, and blocks until they end. Unless an option needs real
 * ones, the ends of the job are Node's own pipes, as those of `execSync` are.
 */
export function runJobSync(job: Job): Job {
  if (IS_WHOLE) return runOnRealEndsSync(job);
  if (job.options.input != null) return runOnRealEndsSync(job);
  for (const { asked } of job.stages)
    if (asked.stderr === 'stdout' || asked.stderr === 'output' || asked.stdout === 'stderr')
      return runOnRealEndsSync(job);
  wireStages(job, takeLinks(job.stages.length - 1));
  const halt = startOnWorker(job);
  while (!advanceJob(job, halt)) hearWorker(job, 20);
  return reviewJob(job);
}

/** Runs a job whose ends are real pipes too: merged output keeps its order, and a program can open them by name. */
function runOnRealEndsSync(job: Job): Job {
  const fifos = reuseFifos(pipesOf(job));
  wireStages(job, fifos);
  const ours = new Map<string, number>();
  for (const [name, [read, write]] of fifos)
    if (!name.startsWith('link')) ours.set(name, name === 'input' ? write : read);
  // From here on, the pump closes these.
  ours.forEach((descriptor) => job.held.delete(descriptor));
  const halt = startOnWorker(job);
  const pump = pumpFifos(job, ours);
  let idleTurns = 0;
  while (!advanceJob(job, halt) || ours.size > 0) {
    idleTurns = pump() ? 0 : idleTurns + 1;
    // The longer nothing has moved, the less often we look.
    hearWorker(job, idleTurns > 0 ? Math.min(0.05 * 1.1 ** idleTurns, 20) : 0);
  }
  return reviewJob(job);
}

/** Gives a function that moves what it can through our ends of the FIFOs, and tells whether anything changed. */
function pumpFifos(job: Job, ours: Map<string, number>): () => boolean {
  const buffer = Buffer.allocUnsafe(1 << 16);
  // Deno throws after writing only a part, and does not say how much. A pipe takes up to 512 bytes whole or not at all.
  const most = process.versions['deno'] ? 512 : 1 << 16;
  let input = inputBytes((job.options.input as string) || '');
  // Each gives a count of bytes, 0 at the end, or nothing where it would have had to wait.
  const send = (descriptor: number) => {
    const [first] = job.stages;
    if (input.length === 0 || (first && first.status)) return 0;
    const count = quietly(() => writeSync(descriptor, input.subarray(0, most)));
    input = input.subarray(count || 0);
    return count || undefined;
  };
  const receive = (descriptor: number, name: string) => {
    const count = quietly(() => readSync(descriptor, buffer, 0, buffer.length, null));
    if (count) keepOutput(job, name, Buffer.from(buffer.subarray(0, count)));
    return count;
  };
  const move = ([name, descriptor]: [string, number]) => {
    const count = job.isHalted ? 0 : name === 'input' ? send(descriptor) : receive(descriptor, name);
    if (count === 0) {
      ours.delete(name);
      closeSync(descriptor);
    }
    return count !== undefined;
  };
  return () => [...ours].map(move).includes(true);
}
