import { makeFifos, openFifo, type Fifos } from './fifo.ts';
import { followJob, startJob } from './follow.ts';
import type { Job, JobResults } from './outcome.ts';
import { runOnRealEnds } from './real-ends.ts';
import { finishJob, keepOutput, wireStages } from './supervise.ts';

/** Runs a job to its end, and collects what it writes. */
export async function runJob<Output>(job: Job, run: (job: Job) => Promise<void>): Promise<JobResults<Output>> {
  if (job.options.input != null) run = runOnRealEnds;
  for (const { asked } of job.stages)
    if (asked.stderr === 'stdout' || asked.stderr === 'output' || asked.stdout === 'stderr') run = runOnRealEnds;
  await run(job);
  return finishJob(job);
}

/** Runs a job whose ends are Node's own pipes, as those of `exec` are. */
export function runOnNodePipes(job: Job, fifos: Fifos = new Map()): Promise<void> {
  wireStages(job, fifos);
  const children = startJob(job, (pipe, bytes) => keepOutput(job, pipe, bytes));
  if (children[0] && children[0].stdin) children[0].stdin.end(job.options.input as string);
  return followJob(job, children);
}

/** The same, with real pipes between the stages. */
export function runOnLinks(job: Job): Promise<void> {
  const fifos: Fifos = new Map();
  const links = job.stages.slice(1).map((_, index) => `link${index}`);
  makeFifos(links, (path, name) => fifos.set(name, openFifo(path, name)));
  return runOnNodePipes(job, fifos);
}
