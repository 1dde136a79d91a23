import type { MessagePort } from 'node:worker_threads';
import type { CheckRequest } from '../arguments.ts';

/** What a thread is given to lint beside the main one. */
export interface Task {
  request: CheckRequest;
  cwd: string;
  /** All files of the run. */
  given: string[];
  /** Those that may run commands. */
  paths: string[];
  /** For each of those, whether some thread has taken it. */
  claims: Int32Array;
  /** The index from which this thread works backwards. */
  start: number;
  /** Where the results go. */
  port: MessagePort;
}

export function claim(claims: Int32Array, index: number): boolean {
  return Atomics.exchange(claims, index, 1) === 0;
}
