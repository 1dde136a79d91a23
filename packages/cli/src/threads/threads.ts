import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { FileResult } from '../result.ts';
import type { Run } from '../run.ts';
import { claim, type Task } from './task.ts';

/** A thread starts cold and parses shared files again, which fewer files than this do not repay. */
const FILES_FOR_A_THREAD = 100;
/** Each holds its own syntax trees. */
const MOST_THREADS = 3;
const ENTRY = `const { workerData } = require('node:worker_threads');
  require(workerData.bundle).lintBackwards(workerData.task);`;

/** Threads that lint from the end of the list while the main one starts at the front. */
export interface Threads {
  /** Another thread's result. If there is none yet, the file is the caller's to lint: nobody waits for a thread. */
  resultFor(path: string): FileResult | undefined;
  stop(): void;
}

/** `bundle` is the built file that exports `lintBackwards`. */
export function startThreads({ request, cwd, workspace }: Run, paths: string[], bundle: string): Threads | undefined {
  const count = Math.min(availableParallelism() - 1, Math.floor(paths.length / FILES_FOR_A_THREAD), MOST_THREADS);
  if (count < 1 || process.versions.bun || process.versions.deno) return undefined;
  const claims = new Int32Array(new SharedArrayBuffer(paths.length * Int32Array.BYTES_PER_ELEMENT));
  // Inlining doubles the optimising compiler's work, on the cores that the threads need, and gains a run this short nothing.
  setFlagsFromString('--no-turbo-inlining');
  const threads = Array.from({ length: count }, (_, at) => {
    const start = Math.floor((paths.length * (at + 1)) / count) - 1;
    return startThread({ request, cwd, given: [...workspace.given], paths, claims, start }, bundle);
  });
  const indexes = new Map(paths.map((path, index) => [path, index]));
  const results = new Map<string, FileResult>();

  return {
    resultFor(path) {
      const index = indexes.get(path);
      if (index === undefined || claim(claims, index)) return undefined;
      for (const { port } of threads) {
        for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
          results.set(next.message.path, next.message);
      }
      return results.get(path);
    },
    stop() {
      for (const { worker } of threads) void worker?.terminate();
      // The code cache is valid only for the flags under which it is written.
      setFlagsFromString('--turbo-inlining');
    },
  };
}

/** A thread that cannot start, or that fails, leaves its files to the main one, which meets and reports any fault. */
function startThread(task: Omit<Task, 'port'>, bundle: string) {
  const { port1: port, port2 } = new MessageChannel();
  try {
    const worker = new Worker(ENTRY, {
      eval: true,
      execArgv: [],
      workerData: { bundle, task: { ...task, port: port2 } },
      transferList: [port2],
      // As much as the main thread has, so that the same code is nested too deeply for both.
      resourceLimits: { stackSizeMb: 1.15 },
    });
    return { port, worker: worker.on('error', () => undefined) };
  } catch {
    return { port, worker: undefined };
  }
}
