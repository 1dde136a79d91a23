import { CommandError, type Status } from '../error.ts';
import { shownWord, signalStatus, type Launch, type Refusal } from './launch.ts';
import type { RunOptions } from './options.ts';
import type { Wiring } from './redirects.ts';

/** One program of a job. */
export interface JobStage extends Launch {
  /** Its own options, over those of the call. */
  asked: RunOptions;
  ends: Wiring;
  /** Its failure throws. */
  isChecked: boolean;
  /** A file of its redirects did not open. */
  refusal?: Refusal | undefined;
  /** Absent until it has ended. */
  status?: Status;
  /** It has ended, and Node's pipes from it are closed. */
  isClosed?: boolean;
  /** It exited with an error after the next stage had ended. */
  mayBeCutOff?: boolean;
}

/** Why a job was stopped early, with Node's code for that. */
export interface Stop {
  code: string | null;
  detail: string;
  killed: boolean;
}

/** What a call asks to run, and what has happened so far. */
export interface Job {
  stages: JobStage[];
  options: RunOptions;
  sync: boolean;
  /** Where the call was made. */
  stack?: string;
  /** What is captured. `forwarded` counts as errors, and goes on to our stderr too. */
  written: Record<'output' | 'errors' | 'forwarded', Uint8Array[]>;
  /** The descriptors that we must close, and whether each is a FIFO. */
  held: Map<number, boolean>;
  /** The bytes that are left of `maxBuffer`. */
  room?: Record<string, number>;
  stop?: Stop | undefined;
  /** The first fault that was ours and not a program's, such as running out of descriptors. */
  fault?: unknown;
  /** When its time runs out, in milliseconds since this process started. */
  deadline?: number;
  isLate?: boolean;
  /** Its programs have been told to end. */
  isHalted?: boolean;
  /** Has the job looked at again, where the event loop follows it. */
  wake?: () => void;
}

/** The results from which each public function takes its own. */
export interface JobResults<Output> {
  stdout: Output;
  stderr: Output;
  status: Status;
  statuses: Status[];
}

/** Turns a job that is over into results, or throws the error that it calls for. */
export function concludeJob<Output>(job: Job): JobResults<Output> {
  const { stages, options, stop, written } = job;
  if (written.forwarded.some(({ length }) => length > 0)) process.stderr.write(Buffer.concat(written.forwarded));
  const decode = (bytes: Buffer) =>
    options.encoding === 'buffer' ? bytes : bytes.toString(options.encoding || 'utf8');
  const stdout = decode(Buffer.concat(written.output));
  const stderr = decode(Buffer.concat([...written.errors, ...written.forwarded]));
  const statuses = stages.map(({ status }) => status as Status);
  const failures = stages.filter(({ isChecked, status }) => (isChecked || stop) && !(status as Status).success);
  // A job that was stopped has failed, even if each of its programs ended well.
  let failed = failures.pop() || (stop && stages[stages.length - 1]);
  if (failed) (failed.status as Status).success = false;
  if (options.timeout && isUncheckedTimeout(job)) failed = undefined;
  if (failed) throw jobError(job, failed, stdout, stderr);
  return { stdout, stderr, status: statuses[statuses.length - 1], statuses } as JobResults<Output>;
}

// Of the reasons to stop a job, only a timeout may pass as a status.
function isUncheckedTimeout({ stages, options, stop }: Job): boolean {
  return Boolean(stop && stop.detail.startsWith('timed') && !options.check && !stages.some(({ asked }) => asked.check));
}

/** The error for a stage that failed or was stopped. */
export function jobError(
  { stages, stop, sync, stack }: Job,
  failed: JobStage,
  output: unknown,
  errors: unknown,
): CommandError {
  const [command, status] = [failed.words, failed.status as Status];
  const [stage, statuses] = [stages.indexOf(failed), stages.map((each) => each.status as Status)];
  const cause = stop ? stop.detail : status.signal ? `killed by ${status.signal}` : `exit status ${status.code}`;
  const detail = stages.length > 1 ? `stage ${stage + 1}, ${command[0]}: ${cause}` : cause;
  const cmd = stages.map(({ words }) => words.map(shownWord).join(' ')).join(' | ');
  // As from `execSync`, a stream that is our own is null.
  const unlessOurs = (slot: number, text: unknown) =>
    stages.some(({ ends }) => ends[slot] === slot) ? null : (text as string);
  const facts = { command, status, stage, statuses, cmd, stdout: unlessOurs(1, output), stderr: unlessOurs(2, errors) };
  const error = new CommandError({ ...facts, ...stop, detail, async: !sync });
  // A shell's status, so that `process.exit(error.status)` tells of the failure.
  if (!stop) error.status = error.code = status.signal ? signalStatus(status.signal) : status.code || 1;
  if (failed.asked.signal && error.code === 'ABORT_ERR')
    Object.assign(error, { name: 'AbortError', cause: failed.asked.signal.reason });
  return Object.assign(error, { stack: `${stack}`.replace(/^.*/, () => `${error}`) });
}
