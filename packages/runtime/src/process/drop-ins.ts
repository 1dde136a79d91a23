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
  StdioPipe,
} from 'node:child_process';
import { writeSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { quietly } from '../quietly.ts';
import type { OutputBuffer } from './launch-sync.ts';
import { canEnter, launchOf, readProgramCall, refusalOf, shownWord, signalStatus, type Launch } from './launch.ts';
import type { ArgumentsAnd, ArgumentsAndMaybe, Checked, ProgramArguments } from './options.ts';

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
  const [words, options] = readProgramCall<ExecOptions>(file, rest);
  const finish: ExecCallback<unknown> = (error, stdout, stderr) => {
    if (error) {
      const cmd = words.map(shownWord).join(' ');
      const reword = (text: string) => text.replace(`failed: ${error.cmd}`, () => `failed: ${cmd}`);
      Object.assign(error, { stack: reword(`${error.stack}`), message: reword(error.message), cmd });
    }
    if (callback) callback(error, stdout, stderr);
  };
  return startDropIn(words, { ...options, stdio: 'pipe' }, (launch) =>
    execFile(launch.file, launch.args, launch.options, finish as () => void),
  );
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
  return Object.assign(promise, {
    child: execProgram(file, rest[0] as ProgramArguments, rest[1] as ExecOptions, settle),
  });
}

type PipedAs<Given, Stream> = Given extends StdioPipe ? Stream : null;

/** `spawn` with `shell: true`, without the shell: the same options, child and events. With `check`, a failure is an `error` event. */
export function spawnProgram(
  file: string,
  ...rest: ArgumentsAndMaybe<SpawnOptionsWithoutStdio & Checked>
): ChildProcessWithoutNullStreams;
export function spawnProgram<
  In extends StdioNull | StdioPipe,
  Out extends StdioNull | StdioPipe,
  Errors extends StdioNull | StdioPipe,
>(
  file: string,
  ...rest: ArgumentsAnd<SpawnOptionsWithStdioTuple<In, Out, Errors> & Checked>
): ChildProcessByStdio<PipedAs<In, Writable>, PipedAs<Out, Readable>, PipedAs<Errors, Readable>>;
export function spawnProgram(file: string, ...rest: ArgumentsAndMaybe<SpawnOptions & Checked>): ChildProcess;
export function spawnProgram(file: string, ...rest: unknown[]): ChildProcess {
  const [words, options] = readProgramCall<SpawnOptions & Checked>(file, rest);
  const child = startDropIn(words, options, (launch) => spawn(launch.file, launch.args, launch.options));
  const complain = (code: number | null) => {
    const error = Object.assign(new Error(`Command failed: ${words.map(shownWord).join(' ')}`), { code, status: code });
    if (code) child.emit('error', error);
  };
  return options.check ? child.on('exit', complain) : child;
}

/** Starts a child that ends as a shell around it would: with 127 or 126 if it cannot start, and 128 + n on a signal. */
function startDropIn(words: string[], options: SpawnOptions, start: (launch: Launch) => ChildProcess): ChildProcess {
  // Beside `shell`, `argv0` named the shell and not the program.
  const launch = launchOf(words, { ...options, argv0: undefined }, true);
  let refuse = refusalOf;
  // A bad `cwd` would have stopped the shell too.
  if (options.cwd && !canEnter(options.cwd)) refuse = () => undefined;
  let child: ChildProcess;
  let thrown: NodeJS.ErrnoException | undefined;
  try {
    child = start(launch);
  } catch (error) {
    thrown = error as NodeJS.ErrnoException;
    // A script with no `#!` line is one for /bin/sh, which only some C libraries know. -8 is ENOEXEC.
    const interpreted = thrown.errno === -8 && {
      file: '/bin/sh',
      args: ['-c', 'exec "$0" "$@"', launch.file, ...launch.args],
    };
    if (!interpreted && !refuse(launch, thrown.code)) throw error;
    // For a file that may not be run, Node does not throw, and returns a child that never starts.
    child = start({ ...launch, ...(interpreted || { file: '/dev/null' }) });
  }
  const { pid, stdin, stderr } = child;
  // Without a shell to start first, the program may be gone before its input is written.
  const allowClosed = (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && stdin && stdin.listenerCount('error') === 1) throw error;
  };
  if (stdin) stdin.on('error', allowClosed);
  // With no pid to aim at, Node would signal our whole process group.
  if (!pid) child.kill = () => false;
  const emit = child.emit.bind(child) as (event: string | symbol, ...values: unknown[]) => boolean;
  let status: number | undefined;
  child.emit = (event: string | symbol, ...values: unknown[]) => {
    const refusal = event === 'error' && !pid && !status && refuse(launch, Object(thrown || values[0]).code);
    if (refusal) {
      emit('spawn');
      const target = Array.isArray(options.stdio) ? options.stdio[2] : options.stdio;
      if (stderr) stderr.push(refusal.complaint);
      else quietly(() => writeSync(target === 'inherit' ? 2 : Object(target).fd || target, refusal.complaint));
      status = refusal.code;
    }
    if (event === 'exit' && values[1] && !child.killed) status = signalStatus(`${values[1]}`);
    if (!status || !(refusal || event === 'exit' || event === 'close')) return emit(event, ...values);
    quietly(() => Object.assign(child, { exitCode: status, signalCode: null }));
    return emit(refusal ? 'exit' : event, status, null);
  };
  return child;
}
