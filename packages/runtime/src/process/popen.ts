import type { Readable, Writable } from 'node:stream';
import type { Status } from '../error.ts';
import { planProgram } from './job.ts';
import { callLive, type LiveCallback } from './live.ts';
import type { Argument, RunOptions } from './options.ts';

/** A running program. */
export interface LiveProgram {
  stdin: Writable;
  /** Undefined if the program could not be started. */
  pid: number | undefined;
  status: Promise<Status>;
  /** Signals the program, and tells whether it was still running. */
  kill: (signal?: NodeJS.Signals | number) => boolean;
}

type PopenArguments = readonly Argument[] | RunOptions | undefined;

/** Starts a program with live stdin and stdout. Its stderr is ours. */
export function popen2(file: string, args?: PopenArguments, options?: RunOptions): LiveProgram & { stdout: Readable };
export function popen2<Value>(
  file: string,
  callback: LiveCallback<LiveProgram & { stdout: Readable }, Value>,
): Promise<Value>;
export function popen2<Value>(
  file: string,
  args: PopenArguments,
  callback: LiveCallback<LiveProgram & { stdout: Readable }, Value>,
): Promise<Value>;
export function popen2<Value>(
  file: string,
  args: PopenArguments,
  options: RunOptions | undefined,
  callback: LiveCallback<LiveProgram & { stdout: Readable }, Value>,
): Promise<Value>;
export function popen2(file: string, ...rest: unknown[]): unknown {
  return callLive(rest, ['stdin', 'stdout', 'pid', 'status', 'kill'], (args?: PopenArguments, options?: RunOptions) =>
    planProgram(popen2, ['input', 'output', 2], file, [args, options]),
  );
}

/** Starts a program with live stdin, and its stdout and stderr as one stream in the order written. */
export function popen2e(file: string, args?: PopenArguments, options?: RunOptions): LiveProgram & { output: Readable };
export function popen2e<Value>(
  file: string,
  callback: LiveCallback<LiveProgram & { output: Readable }, Value>,
): Promise<Value>;
export function popen2e<Value>(
  file: string,
  args: PopenArguments,
  callback: LiveCallback<LiveProgram & { output: Readable }, Value>,
): Promise<Value>;
export function popen2e<Value>(
  file: string,
  args: PopenArguments,
  options: RunOptions | undefined,
  callback: LiveCallback<LiveProgram & { output: Readable }, Value>,
): Promise<Value>;
export function popen2e(file: string, ...rest: unknown[]): unknown {
  return callLive(rest, ['stdin', 'output', 'pid', 'status', 'kill'], (args?: PopenArguments, options?: RunOptions) =>
    planProgram(popen2e, ['input', 'output', 'output'], file, [args, options]),
  );
}

/** Starts a program with live stdin, stdout and stderr. Read both outputs, or it may block on one. */
export function popen3(
  file: string,
  args?: PopenArguments,
  options?: RunOptions,
): LiveProgram & { stdout: Readable; stderr: Readable };
export function popen3<Value>(
  file: string,
  callback: LiveCallback<LiveProgram & { stdout: Readable; stderr: Readable }, Value>,
): Promise<Value>;
export function popen3<Value>(
  file: string,
  args: PopenArguments,
  callback: LiveCallback<LiveProgram & { stdout: Readable; stderr: Readable }, Value>,
): Promise<Value>;
export function popen3<Value>(
  file: string,
  args: PopenArguments,
  options: RunOptions | undefined,
  callback: LiveCallback<LiveProgram & { stdout: Readable; stderr: Readable }, Value>,
): Promise<Value>;
export function popen3(file: string, ...rest: unknown[]): unknown {
  return callLive(
    rest,
    ['stdin', 'stdout', 'stderr', 'pid', 'status', 'kill'],
    (args?: PopenArguments, options?: RunOptions) =>
      planProgram(popen3, ['input', 'output', 'errors'], file, [args, options]),
  );
}
