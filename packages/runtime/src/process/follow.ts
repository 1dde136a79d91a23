import { spawn, type ChildProcess } from 'node:child_process';
import { haltChildren, startChildren, type KeepOutput } from './children.ts';
import type { Job } from './outcome.ts';
import { advanceJob, noteEvent } from './supervise.ts';

/** The programs of a job, with nothing for a stage that did not start. */
export type Children = readonly (ChildProcess | undefined)[];

/** Starts a job that has been wired. Without `keep`, the caller reads Node's pipes from the programs. */
export function startJob(job: Job, keep?: KeepOutput): Children {
  return startChildren(spawn, job.stages, (index, event) => noteEvent(job, index, event), keep);
}

/**
 * Follows a job on the event loop until it is over. `attend` is called after each thing that happens, and tells
 * whether streams that the caller has opened in the job are done too.
 */
export async function followJob(job: Job, children: Children, attend: () => boolean = () => true): Promise<void> {
  const step = () => advanceJob(job, () => haltChildren(children, job.options.killSignal));
  const timer = setInterval(() => job.wake && job.wake(), 20);
  if (job.options.signal) job.options.signal.addEventListener('abort', step);
  while ([step(), attend()].includes(false)) await new Promise<void>((resolve) => (job.wake = resolve));
  if (job.options.signal) job.options.signal.removeEventListener('abort', step);
  clearInterval(timer);
}
