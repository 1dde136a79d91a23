import { spawnSync } from 'node:child_process';
import { launchOf, signalStatus, type Launch } from '../process/launch.ts';
import { fromBytes } from '../text/bytes.ts';
import { chomp } from '../text/lines.ts';
import { check, endStage, scriptState, type ScriptCode } from './status.ts';
import { collectOutput, echoError, redirected, scriptStreams, type Redirects } from './streams.ts';

export type ScriptWords = readonly (string | number)[];

/** A program's name, or a list of words that starts with one. An empty list does nothing. */
export type ScriptProgram = string | ScriptWords;

export interface ScriptOptions extends Redirects {
  /** Added to the environment. */
  env?: Record<string, string | number>;
  cwd?: string;
}

/** Runs a program. If it fails, this one ends with its status. */
export function run(program: ScriptProgram, args: ScriptWords = [], options: ScriptOptions = {}): void {
  check(tryRun(program, args, options));
}

/** Whether a program ends with status 0. */
export function succeeds(program: ScriptProgram, args: ScriptWords = [], options: ScriptOptions = {}): boolean {
  return tryRun(program, args, options) === 0;
}

/** What a program prints, less the newlines at the end. If it fails, this one ends with its status. */
export function output(program: ScriptProgram, args: ScriptWords = [], options: ScriptOptions = {}): string {
  const text = tryOutput(program, args, options);
  check(scriptState.lastStatus);
  return text;
}

/** Like `output`, but goes on after a failure, which `lastStatus` tells of. */
export function tryOutput(program: ScriptProgram, args: ScriptWords = [], options: ScriptOptions = {}): string {
  const bytes = collectOutput(() => (scriptState.lastStatus = tryRun(program, args, options)));
  return chomp(bytes.toString().replace(/\0/g, ''));
}

/** All that a program prints, as a stage of a pipeline. `lastStatus` tells how it ended. */
export function stdoutOf(program: ScriptProgram, args: ScriptWords = [], options: ScriptOptions = {}): string {
  let status = 0;
  const bytes = collectOutput(() => (status = tryRun(program, args, options)));
  return endStage(status, fromBytes(bytes));
}

/** Runs a program, and gives its status as a shell would: 127 if it is missing, 128 and up for a signal. */
export function tryRun(program: ScriptProgram, args: ScriptWords = [], options: ScriptOptions = {}): number {
  const all = announced(program, args);
  let wasInterrupted = false;
  const status = redirected(options, () => {
    const launch = scriptLaunch(all, options);
    if (!launch) return 0;
    // Ctrl-C reaches the child too. Outliving it lets the handlers of `exit` run.
    const outlive = () => undefined;
    process.on('SIGINT', outlive);
    const ended = spawnSync(launch.file, launch.args, launch.options);
    process.off('SIGINT', outlive);
    const error: NodeJS.ErrnoException | undefined = ended.error;
    if (error) echoError(`${launch.file}: ${error.code === 'ENOENT' ? 'command not found' : error.message}`);
    wasInterrupted = ended.signal === 'SIGINT' && process.listenerCount('SIGINT') === 0;
    return shellStatus(ended.status, ended.signal, error && error.code);
  });
  scriptState.afterCommand();
  return wasInterrupted ? process.exit(status) : status;
}

/** The number that a shell gives for the way in which a program ended, or failed to start. */
export function shellStatus(code: number | null, signal: string | null, errorCode: string | undefined): number {
  if (errorCode) return errorCode === 'ENOENT' || errorCode === 'ENOTDIR' ? 127 : 126;
  return signal ? signalStatus(signal) : Number(code);
}

const scriptTrace = { isOn: false };

/** `set -x`: each program is shown on standard error before it runs. */
export function showCommands(isOn = true): void {
  scriptTrace.isOn = isOn;
}

/** All the words of a command, which are shown before any redirect of its own takes hold. */
export function announced(program: ScriptProgram, args: ScriptWords): string[] {
  const all = [...(typeof program === 'string' ? [program] : program), ...args].map(String);
  scriptState.lastCommand = all.join(' ');
  if (scriptTrace.isOn) echoError(`+ ${scriptState.lastCommand}`);
  return all;
}

/** How to start a program with the script's streams. On Windows, `npm` and its kin are batch files. */
export function scriptLaunch(all: string[], { env, cwd }: ScriptOptions): Launch | undefined {
  if (all.length === 0) return undefined;
  // What `console.log` still had queued for a pipe would come after the child's output, or be lost at exit.
  for (const { _handle: handle } of [process.stdout, process.stderr] as {
    _handle?: { setBlocking?(on: boolean): void };
  }[]) {
    if (handle && handle.setBlocking) handle.setBlocking(true);
  }
  return launchOf(all, { cwd, env: { ...process.env, ...env } as NodeJS.ProcessEnv, stdio: [...scriptStreams] });
}

/** Runs words that may name one of the script's functions, and gives the status. */
export function tryCommand(
  all: ScriptWords,
  functions: Record<string, ScriptCode>,
  options: ScriptOptions = {},
): number {
  const [name = '', ...args] = all.map(String);
  const own = Object.keys(functions).includes(name) ? functions[name] : undefined;
  return own ? redirected(options, () => withEnv(options.env || {}, () => own(...args))) : tryRun(all, [], options);
}

/** `NAME=value function`: the variables are in the environment while the code runs. */
export function withEnv<Result>(variables: Record<string, string | number>, body: () => Result): Result {
  return keepingEnv(Object.keys(variables), () => {
    Object.assign(process.env, variables);
    return body();
  });
}

/** Runs some code, and then gives these variables of the environment their old values back. */
export function keepingEnv<Result>(names: readonly string[], body: () => Result): Result {
  const outer = { ...process.env };
  try {
    return body();
  } finally {
    for (const name of names) {
      if (outer[name] === undefined) Reflect.deleteProperty(process.env, name);
      else process.env[name] = outer[name];
    }
  }
}
