import { constants as osConstants } from 'node:os';
import { folderFault, refuseNul } from '../paths.ts';
import { canEnter, launchOf, readProgramCall } from './launch.ts';
import { IS_WHOLE, OMITTED_OPTIONS } from './omitted.ts';
import type { RunOptions } from './options.ts';
import { jobError, type Job, type JobStage, type Stop } from './outcome.ts';
import { rewire, type Wiring } from './redirects.ts';

/** A public function: the stack of an error starts at its caller. */
export type Entry = (...args: never[]) => unknown;

/** Plans a call of `(file, args?, options?)`. Unless it is told otherwise, the program's streams lead to `ends`. */
export function planProgram(entry: Entry, ends: Wiring, file: string, rest: readonly unknown[], sync = false): Job {
  const [words, options] = readProgramCall<RunOptions>(file, rest);
  if (options.stdin || options.stdout || options.stderr) ends = rewire(ends, options);
  return planJob(entry, [planStage(words, options, ends)], options, sync);
}

/** Works out how to start one program. */
export function planStage(words: string[], asked: RunOptions, ends: Wiring): JobStage {
  const { cwd, env, argv0, uid, gid, windowsHide, check } = asked;
  const omitted = OMITTED_OPTIONS.find(([name, value]) => (value ? asked[name] === value : asked[name] != null));
  if (omitted) throw new TypeError(`This copy of the runtime lacks the option ${omitted.join('=')}: run debash --fix`);
  const launch = launchOf(words, { cwd, env, argv0, uid, gid, windowsHide });
  if (asked.input != null && (ends[0] === 0 || ends[0] === 'ignore')) ends = ['input', ends[1], ends[2]];
  if (asked.env && !cwd && !('PWD' in asked.env)) launch.options.env = env;
  // Node would refuse a NUL byte too, but only after the files of redirects had been emptied.
  if (asked.env) refuseNul(Object.entries(asked.env).join());
  if ((asked.stdin || asked.stdout || asked.stderr) && words.some((word) => word.includes('\0')))
    throw Object.assign(new TypeError('A command cannot hold a NUL byte'), { code: 'ERR_INVALID_ARG_VALUE' });
  return { ...launch, asked, ends, isChecked: Boolean(check) && check !== 'timeout' };
}

/** Checks a call, and throws for all that must stop it before anything is opened or started. */
export function planJob(entry: Entry, stages: JobStage[], options: RunOptions, sync: boolean): Job {
  const job: Job = { stages, options, sync, written: { output: [], errors: [], forwarded: [] }, held: new Map() };
  Error.captureStackTrace(job, entry);
  if (options.timeout || options.maxBuffer || options.killSignal) checkLimits(options);
  if (IS_WHOLE) checkEncoding(options);
  if (options.input != null) checkInput(options.input, sync);
  for (const stage of stages) if (stage.asked.cwd && !canEnter(stage.asked.cwd)) refuseFolder(job, stage);
  if (options.signal && options.signal.aborted)
    refuseJob(job, stages[0] as JobStage, { code: 'ABORT_ERR', killed: true, detail: 'aborted' }, '');
  return job;
}

function checkLimits({ timeout, maxBuffer, killSignal }: RunOptions): void {
  for (const [name, value] of Object.entries({ timeout, maxBuffer })) {
    const isAmount = value == null || (typeof value === 'number' && value >= 0);
    if (!isAmount) throw new RangeError(`${name} must be a number that is not negative, not ${typeof value} ${value}`);
  }
  const isUnknown = typeof killSignal === 'string' && !osConstants.signals[killSignal];
  if (isUnknown) throw new TypeError(`Unknown signal: ${killSignal}`);
}

// Node would refuse it too, but only once the programs had run.
function checkEncoding({ encoding }: RunOptions): void {
  if (encoding && encoding !== 'buffer' && !Buffer.isEncoding(encoding))
    throw new TypeError(`Unknown encoding: ${encoding}`);
}

function checkInput(input: unknown, sync: boolean): void {
  if (typeof input === 'string' || ArrayBuffer.isView(input) || (!sync && Symbol.asyncIterator in Object(input)))
    return;
  throw new TypeError(`input must be ${sync ? 'a string or bytes' : 'a string, bytes or a stream'}`);
}

function refuseFolder(job: Job, stage: JobStage): never {
  const cwd = stage.asked.cwd as string;
  const code = folderFault(cwd) || 'ENOENT';
  const detail = `${code}: cwd ${cwd} ${code === 'ENOENT' ? 'does not exist' : 'is not a folder that can be entered'}`;
  // `execSync` has no streams at all for a command that never started.
  return refuseJob(job, stage, { code, detail, killed: false }, job.sync ? null : '');
}

function refuseJob(job: Job, stage: JobStage, stop: Stop, output: '' | null): never {
  for (const each of job.stages) each.status = { success: false, code: null, signal: null, pid: undefined };
  job.stop = stop;
  throw jobError(job, stage, output, output);
}

/** The bytes of input that is at hand. */
export function inputBytes(input: string | ArrayBufferView): Buffer {
  return typeof input === 'string' ? Buffer.from(input) : Buffer.from(input.buffer, input.byteOffset, input.byteLength);
}
