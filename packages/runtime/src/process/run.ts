import { spawn } from 'node:child_process';
import { startChildren } from './children.ts';
import type { Fifos } from './fifo.ts';
import { followJob } from './follow.ts';
import type { Job } from './outcome.ts';
import { runOnRealEnds } from './real-ends.ts';
import { keepOutput, noteEvent, reviewJob, wireStages } from './supervise.ts';

/** Runs a job to its end. Unless an option needs real ones, its ends are Node's own pipes, as those of `exec` are. */
export async function runJob(job: Job, linksFor?: (count: number) => Fifos): Promise<Job> {
  if (job.options.input != null) return runOnRealEnds(job);
  for (const { asked } of job.stages)
    if (asked.stderr === 'stdout' || asked.stderr === 'output' || asked.stdout === 'stderr') return runOnRealEnds(job);
  wireStages(job, linksFor ? linksFor(job.stages.length - 1) : new Map());
  const children = startChildren(spawn, job.stages, noteEvent.bind(null, job), keepOutput.bind(null, job));
  if (children[0] && children[0].stdin) children[0].stdin.end();
  await followJob(job, children);
  return reviewJob(job);
}
