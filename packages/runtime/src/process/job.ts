import { constants as osConstants } from 'node:os';
import type { Argument, RunOptions, StageOptions } from './options.ts';
import { launchOf, withWorkingFolder } from './program.ts';
import { pathFrom, pathText, refuseNul } from '../paths.ts';
import { rewire, type Endpoint, type Wiring } from './wiring.ts';

/** One program of a job, ready to start. */
export interface JobStage extends Wiring {
  words: string[];
  file: string;
  args: string[];
  spawnOptions: {
    cwd: string | undefined;
    env: NodeJS.ProcessEnv;
    argv0: string | undefined;
    uid: number | undefined;
    gid: number | undefined;
    windowsHide: boolean;
    windowsVerbatimArguments: boolean;
  };
  check: boolean;
  successCodes: readonly number[];
}

/** Everything that a call asks to run, checked, as data that can be sent to a worker. */
export interface Job {
  stages: JobStage[];
  timeout: number;
  killSignal: NodeJS.Signals | number;
  maxBuffer: number;
  hasInput: boolean;
  sync: boolean;
}

/** The words of a stage as they were given, and its own options. */
export interface StageRequest {
  words: readonly unknown[];
  options: StageOptions;
}

/** Where a function connects stdin, stdout and stderr unless it is told otherwise. */
export type DefaultEnds = readonly [Endpoint, Endpoint, Endpoint];

/** A call of one of the public functions. */
export interface RunRequest {
  /** The public function: the stack of an error starts at its caller. */
  entry: (...args: never[]) => unknown;
  ends: DefaultEnds;
  stages: StageRequest[];
  options: RunOptions;
}

/** Reads the arguments `(file, args?, options?)`. */
export function oneProgram(
  file: string,
  args: readonly Argument[] | RunOptions | undefined,
  options: RunOptions | undefined,
): Pick<RunRequest, 'stages' | 'options'> {
  if (Array.isArray(args)) return { stages: [{ words: [file, ...args], options: {} }], options: options ?? {} };
  if (typeof (args ?? {}) !== 'object')
    throw new TypeError(`The arguments of ${file} must be an array, not a ${typeof args}`);
  return { stages: [{ words: [file], options: {} }], options: (args as RunOptions | undefined) ?? options ?? {} };
}

/** Checks a call and works out what to start. Nothing is started or opened yet. */
export function planJob({ ends: [stdin, stdout, stderr], stages, options }: RunRequest, sync: boolean): Job {
  const { encoding, input } = options;
  const killSignal = options.killSignal ?? 'SIGTERM';
  if (typeof killSignal !== 'number' && !(killSignal in osConstants.signals))
    throw new TypeError(`Unknown signal: ${killSignal}`);
  if (encoding && encoding !== 'buffer' && !Buffer.isEncoding(encoding))
    throw new TypeError(`Unknown encoding: ${encoding}`);
  const hasInput = input !== undefined && input !== null;
  if (hasInput && !isWholeInput(input) && (sync || !(Symbol.asyncIterator in Object(input)))) {
    throw new TypeError(`input must be ${sync ? 'a string or bytes' : 'a string, bytes or a stream'}`);
  }
  const cwd = options.cwd ? pathText(options.cwd) : undefined;
  const ends = rewire({ stdin, stdout, stderr, complaints: stderr }, options, cwd);
  if (hasInput && typeof ends.stdin !== 'object') ends.stdin = 'input';
  return {
    stages: stages.map((stage, index) => {
      const outer: Wiring = {
        ...ends,
        stdin: index === 0 ? ends.stdin : `link${index - 1}`,
        stdout: index === stages.length - 1 ? ends.stdout : `link${index}`,
      };
      const check = options.check === 'last' ? index === stages.length - 1 : options.check;
      return planJobStage(stage, { ...options, check }, cwd, outer);
    }),
    timeout: Math.min(Math.ceil(amountOption('timeout', options.timeout ?? 0)), 2 ** 31 - 1),
    killSignal,
    maxBuffer: amountOption('maxBuffer', options.maxBuffer ?? 256 * 1024 * 1024),
    hasInput,
    sync,
  };
}

/** Tells input that is at hand from a stream. */
export function isWholeInput(input: unknown): input is string | ArrayBufferView {
  return typeof input === 'string' || ArrayBuffer.isView(input);
}

/** The bytes of input that is at hand. */
export function inputBytes(input: string | ArrayBufferView | undefined): Buffer {
  return ArrayBuffer.isView(input)
    ? Buffer.from(input.buffer, input.byteOffset, input.byteLength)
    : Buffer.from(input ?? '');
}

/** Whether a program is told to open its input by name, which Linux refuses for Node's own pipes: they are sockets. */
export function opensInputByName({ words }: JobStage): boolean {
  return words.some((word) => /\/dev\/stdin|\/fd\/0/.test(word));
}

function planJobStage(stage: StageRequest, call: RunOptions, callCwd: string | undefined, outer: Wiring): JobStage {
  const own = stage.options;
  const words = stage.words.map((word) => refuseNul(`${word}`));
  const [name = '', ...rest] = words;
  const cwd = own.cwd ? pathFrom(callCwd, pathText(own.cwd)) : callCwd;
  const given = own.env ?? call.env;
  if (given && given !== process.env) for (const key in given) refuseNul(`${key}=${given[key]}`);
  const base = given ?? process.env;
  const env = cwd !== undefined || base['PWD'] !== undefined ? withWorkingFolder(base, cwd) : base;
  const { file, args, windowsVerbatimArguments } = launchOf(name, rest, cwd, env);
  const check = own.check ?? call.check ?? false;
  const argv0 = own.argv0 ?? call.argv0;
  return {
    ...rewire(outer, own, cwd),
    words,
    file,
    args,
    spawnOptions: {
      cwd,
      env,
      argv0: argv0 === undefined || windowsVerbatimArguments ? undefined : refuseNul(argv0),
      uid: own.uid ?? call.uid,
      gid: own.gid ?? call.gid,
      windowsHide: call.windowsHide ?? false,
      windowsVerbatimArguments,
    },
    check: check !== 'timeout' && check !== false,
    successCodes: own.successCodes ?? call.successCodes ?? [0],
  };
}

function amountOption(name: string, value: number): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw new RangeError(`${name} must be a number that is not negative, not ${typeof value} ${value}`);
}
