import { constants as osConstants } from 'node:os';
import { folderFault } from '../paths.ts';
import { canEnter, launchOf, readProgramCall } from './launch.ts';
import type { RunOptions } from './options.ts';
import { jobError, type Job, type JobStage, type Stop } from './outcome.ts';
import { rewire, type Wiring } from './redirects.ts';

/** A public function: the stack of an error starts at its caller. */
export type Entry = (...args: never[]) => unknown;

// debash leaves out the code for options that no call has. It puts these back when it finds one that does.
const OMITTED_OPTIONS: readonly (keyof RunOptions)[] = [];

/** Plans a call of `(file, args?, options?)`. Unless it is told otherwise, the program's streams lead to `ends`. */
export function planProgram(entry: Entry, ends: Wiring, file: string, rest: readonly unknown[], sync = false): Job {
  const [words, options] = readProgramCall<RunOptions>(file, rest);
  if (options.stdin || options.stdout || options.stderr) ends = rewire(ends, options);
  return planJob(entry, [planStage(words, options, ends)], options, sync);
}

/** Works out how to start one program. */
export function planStage(words: string[], asked: RunOptions, ends: Wiring): JobStage {
  const { cwd, env, argv0, uid, gid, windowsHide } = asked;
  const omitted = OMITTED_OPTIONS.find((name) => asked[name]);
  if (omitted) throw new TypeError(`This copy of the runtime lacks the option ${omitted}. \`debash --fix\` adds it`);
  const stage = { ...launchOf(words, { cwd, env, argv0, uid, gid, windowsHide }), asked, ends };
  if (asked.input != null && typeof ends[0] !== 'object' && !`${ends[0]}`.startsWith('link'))
    stage.ends = ['input', ends[1], ends[2]];
  if (asked.env && !cwd && !('PWD' in asked.env)) stage.options.env = env;
  if (asked.stdin || asked.stdout || asked.stderr) checkBeforeOpening(stage);
  return stage;
}

// Node would refuse a NUL byte too, but only after the files had been emptied.
function checkBeforeOpening({ words, asked, ends }: JobStage): void {
  if (`${[words, Object.entries(asked.env || {})]}`.includes('\0'))
    throw new TypeError('A command cannot hold a NUL byte');
  // This process would open the file, with rights that the other user may not have.
  const isOtherUser = asked.uid != null || asked.gid != null;
  if (isOtherUser && ends.some((end) => typeof end === 'object'))
    throw new TypeError('A redirect to a file cannot honour uid or gid');
}

/** Checks a call, and throws for all that must stop it before anything is opened or started. */
export function planJob(entry: Entry, stages: JobStage[], options: RunOptions, sync: boolean): Job {
  const written = { output: [], errors: [], forwarded: [] };
  const job: Job = { stages, options, sync, written, origin: {}, held: new Map(), sizes: {} };
  Error.captureStackTrace(job.origin, entry);
  if (options.timeout || options.maxBuffer || options.killSignal) checkLimits(options);
  if (options.encoding && options.encoding !== 'buffer' && !Buffer.isEncoding(options.encoding))
    throw new TypeError(`Unknown encoding: ${options.encoding}`);
  if (options.input != null) checkInput(options.input, sync);
  for (const stage of stages) if (stage.asked.cwd && !canEnter(stage.asked.cwd)) refuseFolder(job, stage);
  if (options.signal && options.signal.aborted)
    refuseJob(job, stages[0] as JobStage, { code: 'ABORT_ERR', detail: 'aborted' }, '');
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
  throw jobError({ ...job, stop }, stage, output, output);
}

/** The bytes of input that is at hand. */
export function inputBytes(input: string | ArrayBufferView): Buffer {
  return typeof input === 'string' ? Buffer.from(input) : Buffer.from(input.buffer, input.byteOffset, input.byteLength);
}
