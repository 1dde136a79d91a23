import type { ChildProcess, spawn } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { haltChildren, startChildren, type StageEvent } from './children.ts';
import { inputBytes } from './job.ts';
import type { Job } from './outcome.ts';
import { keepOutput, noteEvent } from './supervise.ts';

/** The worker adds one to this when it is ready, and after each message. */
const workerTurns = new Int32Array(new SharedArrayBuffer(4));

// What the worker runs: it starts the stages that it is sent, and tells what happens to them. The build writes the
// text of these functions in here, so that no bundler or coverage tool can change it.
const WORKER_PROGRAM = `(${serveStages})(require('child_process').spawn, require('worker_threads').workerData, ${startChildren}, ${haltChildren})`;

let workerPort: MessagePort | undefined;

/** Starts programs on a worker, whose event loop runs while ours does not. Gives a function that halts them. */
export function startOnWorker(job: Job): () => void {
  const port = workerPort || startWorker();
  workerPort = port;
  const stages = job.stages.map(({ file, args, options: { cwd, env = process.env, ...options }, ends, refusal }) => {
    const surroundings = { cwd: cwd && realpathSync(cwd), env: { ...Object.getPrototypeOf(env), ...env } };
    return { file, args, options: { ...options, ...surroundings }, ends: ends.map(String), refusal };
  });
  const message: { stages: unknown; input?: Buffer } = { stages };
  if (job.options.input != null) message.input = inputBytes(job.options.input as string);
  port.postMessage(message);
  return () => port.postMessage({ signal: job.options.killSignal });
}

/** Notes the worker's next message. If there is none, it waits for one for at most so many milliseconds. */
export function hearWorker(job: Job, patience: number): void {
  const turn = Atomics.load(workerTurns, 0);
  const received = receiveMessageOnPort(workerPort as MessagePort);
  const { index, event, pipe, bytes } = received ? received.message : ({} as never);
  if (event) noteEvent(job, index, event);
  else if (bytes) keepOutput(job, pipe, bytes);
  else Atomics.wait(workerTurns, 0, turn, patience);
}

function startWorker(): MessagePort {
  const { port1, port2: port } = new MessageChannel();
  // Loaders and preloads meant for the main program must not run again there.
  const settings = { eval: true, execArgv: [], env: {}, stdout: true, stderr: true, transferList: [port] };
  new Worker(WORKER_PROGRAM, { ...settings, workerData: { port, turns: workerTurns } }).unref();
  if (Atomics.wait(workerTurns, 0, 0, 30000) !== 'timed-out') return port1;
  throw new Error('The worker thread that runs synchronous pipelines did not start within 30 seconds');
}

function serveStages(
  start: typeof spawn,
  { port, turns }: { port: MessagePort; turns: Int32Array },
  startAll: typeof startChildren,
  haltAll: typeof haltChildren,
): void {
  const wake = () => {
    Atomics.add(turns, 0, 1);
    Atomics.notify(turns, 0);
  };
  const tell = (message: object) => {
    port.postMessage(message);
    wake();
  };
  const note = (index: number, event: StageEvent) => tell({ index, event });
  let children: (ChildProcess | undefined)[] = [];
  // The caller is blocked, and would otherwise wait for ever.
  process.on('uncaughtException', ({ message }) => children.forEach((_, index) => note(index, { error: { message } })));
  port.on('message', ({ stages, input, signal }) => {
    if (!stages) return haltAll(children, signal);
    children = startAll(start, stages, note, (pipe, bytes) => tell({ pipe, bytes }));
    if (children[0] && children[0].stdin) children[0].stdin.end(input);
  });
  wake();
}
