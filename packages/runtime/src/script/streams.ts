import { randomBytes } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toBytes } from '../text/bytes.ts';
import { scriptState, type ScriptCode } from './status.ts';

/** Where a command reads and writes, if not where the script does. */
export interface Redirects {
  /** Text to read as standard input. */
  input?: string;
  stdin?: 'ignore' | { file: string };
  stdout?: 'ignore' | 'stderr' | { file: string; append?: boolean };
  /** `'stdout'` is `>file 2>&1`, and `'output'` is `2>&1 >file`. */
  stderr?: 'ignore' | 'stdout' | 'output' | { file: string; append?: boolean };
  /** The status when a file cannot be opened: 1 unless given, as in Bash. */
  unopened?: number;
  /** When the redirects are undone before the exit trap runs: in dash always, in Bash if a command of a function fails. */
  undone?: 'at-exit' | 'at-failure';
}

/** The descriptors that stand for standard input, output and error just now. */
export const scriptStreams: [number, number, number] = [0, 1, 2];

/** Redirects all that follows. Gives a function that undoes it, or `undefined` if a file cannot be opened. */
export function redirect({ input, stdin, stdout, stderr }: Redirects): (() => void) | undefined {
  const [oldInput, oldOutput, oldErrors] = scriptStreams;
  const opened: number[] = [];
  const undo = () => {
    opened.forEach((descriptor) => closeSync(descriptor));
    scriptStreams.splice(0, 3, oldInput, oldOutput, oldErrors);
  };
  const keep = (descriptor: number) => (opened.push(descriptor), descriptor);
  const openFile = (target: 'ignore' | { file: string; append?: boolean }, flag: string) => {
    if (target !== 'ignore' && target.file !== '/dev/null')
      return keep(openSync(target.file, target.append ? 'a' : flag));
    return keep(openSync(process.platform === 'win32' ? '\\\\.\\nul' : '/dev/null', flag));
  };
  try {
    if (input !== undefined) scriptStreams[0] = keep(unnamedFile(input));
    if (stdin) scriptStreams[0] = openFile(stdin, 'r');
    if (stdout) scriptStreams[1] = stdout === 'stderr' ? oldErrors : openFile(stdout, 'w');
    if (stderr === 'stdout') scriptStreams[2] = scriptStreams[1];
    else if (stderr) scriptStreams[2] = stderr === 'output' ? oldOutput : openFile(stderr, 'w');
    return undo;
  } catch (error) {
    undo();
    echoError((error as Error).message);
    return undefined;
  }
}

/** Runs some code with other streams, and gives its status. */
export function redirected(redirects: Redirects, body: ScriptCode): number {
  const undo = redirect(redirects);
  if (!undo) return redirects.unopened || 1;
  const leave = () => (redirects.undone === 'at-exit' || scriptState.hasFailed) && undo();
  if (redirects.undone) process.prependListener('exit', leave);
  try {
    return body() || 0;
  } finally {
    process.off('exit', leave);
    undo();
  }
}

/** The bytes that some code and its children write to standard output. */
export function collectOutput(body: () => void): Buffer {
  const [, outer] = scriptStreams;
  const descriptor = unnamedFile('');
  scriptStreams[1] = descriptor;
  try {
    body();
    const bytes = Buffer.alloc(fstatSync(descriptor).size);
    return bytes.slice(0, readSync(descriptor, bytes, 0, bytes.length, 0));
  } finally {
    scriptStreams[1] = outer;
    closeSync(descriptor);
  }
}

/** Unlike Node's pipes, a file never fills up, and a child can open it as /dev/stdin. */
function unnamedFile(text: string): number {
  const path = join(tmpdir(), `script-${randomBytes(8).toString('hex')}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  if (text !== '') writeSync(descriptor, toBytes(text), 0, undefined, 0);
  return descriptor;
}

/** Writes to standard output. Unlike `console.log`, it follows redirects, and has finished when it returns. */
export function print(text: string): void {
  writeFully(scriptStreams[1], toBytes(text));
}

/** Prints a line. */
export function echo(line = ''): void {
  print(`${line}\n`);
}

/** Writes to standard error. */
export function printError(text: string): void {
  writeFully(scriptStreams[2], toBytes(text));
}

/** Prints a line to standard error. */
export function echoError(line = ''): void {
  printError(`${line}\n`);
}

function writeFully(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(descriptor, bytes, done));
}

/** Repeats a read or write until a descriptor that does not block is ready for it. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A shell dies of SIGPIPE here. Windows reports the end of a pipe as an error.
      if (code === 'EPIPE') process.exit(141);
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
