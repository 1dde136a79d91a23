import { workerData, type MessagePort } from 'node:worker_threads';
import { dropFifoAnchors, keepFifoAnchors } from './fifo.ts';
import type { Job } from './job.ts';
import type { JobOutcome } from './outcome.ts';
import { runJob } from './run.ts';

/** What a worker is given when it starts. It adds one to `turns` when it is ready, and after each reply. */
export interface WorkerLine {
  port: MessagePort;
  turns: Int32Array;
}

/** A job for the worker. */
export interface WorkerOrder {
  job: Job;
  input: string | ArrayBufferView | undefined;
  folders: readonly string[];
  path: string | undefined;
  /** FIFOs that were made while the worker started. They are the worker's from now on. */
  anchors: readonly number[];
}

/** The worker's answer. An error travels with its fields beside it, because cloning drops them. */
export type WorkerReply = { outcome: JobOutcome } | { error: unknown; fields: object };

/** The body of the worker that runs jobs while the calling thread is blocked. */
export function serveJobs(): void {
  const { port, turns } = workerData as WorkerLine;
  const wakeCaller = () => {
    Atomics.add(turns, 0, 1);
    Atomics.notify(turns, 0);
  };
  const reply = (message: WorkerReply) => {
    port.postMessage(message);
    wakeCaller();
  };
  const replyWithError = (error: unknown) => reply({ error, fields: { ...(error as object) } });
  process.on('uncaughtException', replyWithError);
  port.on('close', dropFifoAnchors).on('message', ({ job, input, folders, path, anchors }: WorkerOrder) => {
    keepFifoAnchors(anchors);
    process.env['PATH'] = path ?? '/bin';
    runJob(job, { input }, { folders, watchesFifos: process.platform === 'linux' })
      .then((outcome) => reply({ outcome }))
      .catch(replyWithError);
  });
  wakeCaller();
}
