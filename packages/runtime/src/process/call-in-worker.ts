import { closeSync } from 'node:fs';
import { isMainThread, MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { scratchFolders } from './descriptors.ts';
import { makeFifoAnchors } from './fifo.ts';
import { inputBytes, isWholeInput, type Job, type RunRequest } from './job.ts';
import { concludeCall, prepareCall, type CallResults, type JobOutcome } from './outcome.ts';
import { JOB_WORKER_SOURCE } from './worker-source.ts';

interface JobWorker {
  port: MessagePort;
  turns: Int32Array;
  /** FIFOs that the worker has not yet been given. */
  anchors: number[];
}

type JobWorkerReply = { outcome: JobOutcome } | { error: object; fields: object };

const WORKER_START_SECONDS = 30;

let sharedJobWorker: JobWorker | undefined;

/** Runs a call on a worker and blocks until it ends: `spawnSync` can neither join programs nor share a pipe. */
export function callInWorker<Output>(request: RunRequest): CallResults<Output> {
  const call = prepareCall(request, true);
  const { input } = request.options;
  const { port, turns, anchors } = (sharedJobWorker = sharedJobWorker ?? startJobWorker(call.job));
  const turn = Atomics.load(turns, 0);
  port.postMessage({
    job: cloneableJob(call.job),
    input: isWholeInput(input) ? input : undefined,
    folders: scratchFolders(),
    path: process.env['PATH'],
    anchors: anchors.splice(0),
  });
  while (Atomics.load(turns, 0) === turn) Atomics.wait(turns, 0, turn);
  const reply = receiveMessageOnPort(port)?.message as JobWorkerReply;
  if ('error' in reply) {
    // A worker that met a fault may still have something to say about this job, so it gets no other.
    port.close();
    sharedJobWorker = undefined;
    throw Object.assign(reply.error, reply.fields);
  }
  const { outcome } = reply;
  // Buffers arrive as plain byte arrays.
  for (const name of ['output', 'errors', 'forwarded'] as const) outcome[name] = inputBytes(outcome[name]);
  return concludeCall(call, outcome);
}

function startJobWorker({ stages }: Job): JobWorker {
  const { port1, port2 } = new MessageChannel();
  const turns = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(JOB_WORKER_SOURCE, {
    eval: true,
    workerData: { port: port2, turns },
    transferList: [port2],
    // Loaders and preloads meant for the main program must not run again here.
    execArgv: [],
    env: {},
    stdout: true,
    stderr: true,
    trackUnmanagedFds: false,
    // The more memory a process holds, the longer it takes to start each program.
    resourceLimits: { maxYoungGenerationSizeMb: 1 },
  });
  worker.on('error', () => undefined).unref();
  // The wait is time enough to make them. Any other thread would close them again when it ends.
  const anchors = isMainThread ? makeFifoAnchors(stages.length + 2, scratchFolders()) : [];
  if (Atomics.wait(turns, 0, 0, WORKER_START_SECONDS * 1000) !== 'timed-out') return { port: port1, turns, anchors };
  void worker.terminate();
  for (const anchor of anchors) closeSync(anchor);
  throw new Error(
    `The worker thread that runs synchronous pipelines did not start within ${WORKER_START_SECONDS} seconds`,
  );
}

function cloneableJob(job: Job): Job {
  // Reading the environment is slow, and stages mostly share one.
  const copies = new Map<NodeJS.ProcessEnv, NodeJS.ProcessEnv>();
  const stages = job.stages.map((stage) => {
    const given = stage.spawnOptions.env;
    const env = copies.get(given) ?? cloneableEnvironment(given);
    copies.set(given, env);
    return { ...stage, spawnOptions: { ...stage.spawnOptions, env } };
  });
  return { ...job, stages };
}

function cloneableEnvironment(given: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = {};
  for (const name in given) {
    const value = given[name];
    if (value !== undefined) env[name] = `${value}`;
  }
  return env;
}
