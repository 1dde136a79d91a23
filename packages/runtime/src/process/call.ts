import { isMainThread } from 'node:worker_threads';
import type { Plumbing } from './channels.ts';
import { scratchFolders } from './descriptors.ts';
import type { RunRequest } from './job.ts';
import { concludeCall, prepareCall, type CallResults } from './outcome.ts';
import { runJob } from './run.ts';

/** Runs a call without blocking. */
export async function callAsync<Output>(request: RunRequest): Promise<CallResults<Output>> {
  const call = prepareCall(request, false);
  return concludeCall(call, await runJob(call.job, request.options, localPlumbing()));
}

/** What this thread has to offer to a job. */
export function localPlumbing(): Plumbing {
  // macOS does not report the end of a FIFO, and a worker would close a second time what a socket has closed.
  return { folders: scratchFolders(), watchesFifos: process.platform === 'linux' && isMainThread };
}
