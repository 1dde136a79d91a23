import { execFile, spawn } from 'node:child_process';
import type {
  ChildProcess,
  ChildProcessByStdio,
  ChildProcessWithoutNullStreams,
  ExecException,
  ExecOptions,
  PromiseWithChild,
  SpawnOptions,
  SpawnOptionsWithoutStdio,
  SpawnOptionsWithStdioTuple,
  StdioNull,
  StdioOptions,
  StdioPipe,
} from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { complainTo } from './descriptors.ts';
import { nodeCallRefusal, readNodeCall, stdioTarget } from './node-call.ts';
import type { ArgumentsAnd, ArgumentsAndMaybe, NodeCall, OutputBuffer, ProgramArguments } from './node-call.ts';
import { spawnOrInterpret } from './program.ts';

type ExecCallback<Output> = (error: ExecException | null, stdout: Output, stderr: Output) => void;
type ExecBytesOptions = ExecOptions & { encoding: 'buffer' | null };
type ExecTextOptions = ExecOptions & { encoding?: BufferEncoding | undefined };
type ExecPromise<Output> = PromiseWithChild<{ stdout: Output; stderr: Output }>;

/** `exec` without the shell: the same options, callback and child. */
export function execProgram(file: string, callback?: ExecCallback<string>): ChildProcess;
export function execProgram(
  file: string,
  args: ProgramArguments | ExecTextOptions,
  callback?: ExecCallback<string>,
): ChildProcess;
export function execProgram(
  file: string,
  options: ExecBytesOptions,
  callback?: ExecCallback<OutputBuffer>,
): ChildProcess;
export function execProgram(
  file: string,
  options: ExecOptions | null,
  callback?: ExecCallback<string | OutputBuffer>,
): ChildProcess;
export function execProgram(
  file: string,
  args: ProgramArguments,
  options: ExecBytesOptions,
  callback?: ExecCallback<OutputBuffer>,
): ChildProcess;
export function execProgram(
  file: string,
  args: ProgramArguments,
  options: ExecTextOptions,
  callback?: ExecCallback<string>,
): ChildProcess;
export function execProgram(
  file: string,
  args: ProgramArguments,
  options: ExecOptions | null | undefined,
  callback?: ExecCallback<string | OutputBuffer>,
): ChildProcess;
export function execProgram(file: string, ...rest: unknown[]): ChildProcess {
  const callback = rest.find((value) => typeof value === 'function') as ExecCallback<unknown> | undefined;
  return execNodeCall(readNodeCall(file, rest), callback);
}

/** `promisify(exec)` without the shell: the same options, result, errors and `child`. */
export function execProgramAsync(file: string, ...rest: ArgumentsAnd<ExecBytesOptions>): ExecPromise<OutputBuffer>;
export function execProgramAsync(file: string, ...rest: ArgumentsAndMaybe<ExecTextOptions>): ExecPromise<string>;
export function execProgramAsync(
  file: string,
  ...rest: ArgumentsAndMaybe<ExecOptions | null>
): ExecPromise<string | OutputBuffer>;
export function execProgramAsync(file: string, ...rest: unknown[]): ExecPromise<unknown> {
  let settle: ExecCallback<unknown> | undefined;
  const promise = new Promise<{ stdout: unknown; stderr: unknown }>((resolve, reject) => {
    settle = (error, stdout, stderr) =>
      error ? reject(Object.assign(error, { stdout, stderr })) : resolve({ stdout, stderr });
  });
  return Object.assign(promise, { child: execNodeCall(readNodeCall(file, rest), settle) });
}

type PipedAs<Given, Stream> = Given extends StdioPipe ? Stream : null;

/** `spawn` with `shell: true`, without the shell: the same options, child and events. */
export function spawnProgram(
  file: string,
  ...rest: ArgumentsAndMaybe<SpawnOptionsWithoutStdio>
): ChildProcessWithoutNullStreams;
export function spawnProgram<
  In extends StdioNull | StdioPipe,
  Out extends StdioNull | StdioPipe,
  Errors extends StdioNull | StdioPipe,
>(
  file: string,
  ...rest: ArgumentsAnd<SpawnOptionsWithStdioTuple<In, Out, Errors>>
): ChildProcessByStdio<PipedAs<In, Writable>, PipedAs<Out, Readable>, PipedAs<Errors, Readable>>;
export function spawnProgram(file: string, ...rest: ArgumentsAndMaybe<SpawnOptions>): ChildProcess;
export function spawnProgram(file: string, ...rest: unknown[]): ChildProcess {
  const call = readNodeCall(file, rest);
  return startNodeCall(call, call.options.stdio, (path, args) => spawn(path, args, call.options));
}

function execNodeCall(call: NodeCall, callback: ExecCallback<unknown> | undefined): ChildProcess {
  const finish = (error: Error | null, stdout: unknown, stderr: unknown) => {
    if (error) {
      const failure: ExecException = error;
      const reword = (text: string) => text.replace(`failed: ${failure.cmd}`, () => `failed: ${call.cmd}`);
      Object.assign(error, { stack: reword(`${error.stack}`), message: reword(error.message), cmd: call.cmd });
    }
    callback?.(error, stdout, stderr);
  };
  return startNodeCall(call, 'pipe', (file, args) => execFile(file, args, call.options, finish));
}

function startNodeCall(
  call: NodeCall,
  stdio: StdioOptions | undefined,
  start: (file: string, args: string[]) => ChildProcess,
): ChildProcess {
  let child: ChildProcess;
  let thrown: unknown;
  try {
    child = spawnOrInterpret(call.launch, start);
  } catch (error) {
    if (!nodeCallRefusal(call, error)) throw error;
    thrown = error;
    // For a program that may not be run, Node does not throw, and returns a child that never starts.
    child = start('/dev/null', []);
  }
  child.stdin?.on('error', (error: NodeJS.ErrnoException) => {
    // Without a shell to start first, the program may be gone before its input is written.
    if (error.code !== 'EPIPE' && child.stdin?.listenerCount('error') === 1) throw error;
  });
  if (child.pid === undefined) endAsShellWould(child, call, stdio, thrown);
  return child;
}

/** Turns the `error` event of a child that did not start into a complaint and an exit with 127 or 126. */
function endAsShellWould(child: ChildProcess, call: NodeCall, stdio: StdioOptions | undefined, thrown: unknown): void {
  const emit = child.emit.bind(child) as (event: string | symbol, ...values: unknown[]) => boolean;
  // With no pid to aim at, Node would signal our whole process group.
  child.kill = () => false;
  child.emit = (event: string | symbol, ...values: unknown[]) => {
    const refusal = event === 'error' ? nodeCallRefusal(call, thrown ?? values[0]) : undefined;
    if (!refusal) return emit(event, ...values);
    emit('spawn');
    child.stderr?.push(refusal.complaint);
    complainTo(stdioTarget(stdio, 2), refusal.complaint);
    Object.assign(child, { exitCode: refusal.code });
    return emit('exit', refusal.code, null);
  };
}
