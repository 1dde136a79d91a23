import { CommandError, type Status } from '../error.ts';
import { shownWord, signalStatus, type Launch, type Refusal } from './launch.ts';
import type { RunOptions } from './options.ts';
import type { Endpoint, Wiring } from './redirects.ts';

/** One program of a job. */
export interface JobStage extends Launch {
  /** Its own options, over those of the call. */
  asked: RunOptions;
  ends: Wiring;
  /** A file of its redirects did not open. */
  refusal?: Refusal | undefined;
  /** Absent until it has ended. */
  status?: Status;
  /** It has ended, and Node's pipes from it are closed. */
  isClosed?: boolean;
  /** The next stage ended before it. */
  readerLeft?: boolean;
}

/** Why a job was stopped early, with Node's code for that. */
export interface Stop {
  code: string | null;
  detail: string;
  killed?: boolean;
}

/** What a call asks to run, and what has happened so far. */
export interface Job {
  stages: JobStage[];
  options: RunOptions;
  sync: boolean;
  origin: { stack?: string };
  /** What is captured. `forwarded` is the part of `errors` that goes on to our stderr. */
  written: Record<'output' | 'errors' | 'forwarded', Uint8Array[]>;
  /** The descriptors that we must close, and whether each is a FIFO. */
  held: Map<number, boolean>;
  /** The bytes that count towards `maxBuffer`. */
  sizes: Record<string, number>;
  stop?: Stop | undefined;
  /** The first fault that was ours and not a program's, such as running out of descriptors. */
  fault?: unknown;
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
  const { stages, options, written, stop } = job;
  if (written.forwarded.length > 0) process.stderr.write(Buffer.concat(written.forwarded));
  const decode = (bytes: Buffer) =>
    options.encoding === 'buffer' ? bytes : bytes.toString(options.encoding || 'utf8');
  const [stdout, stderr] = [written.output, written.errors].map((chunks) => decode(Buffer.concat(chunks)));
  const statuses = stages.map(({ status }) => status as Status);
  const failures = stages.filter(
    ({ asked }, at) => (stop || (asked.check && asked.check !== 'timeout')) && !(statuses[at] as Status).success,
  );
  const last = stages[stages.length - 1] as JobStage;
  if (stop && failures.length === 0) (last.status as Status).success = false;
  // Only a timeout may pass as a status.
  const mayPass = stop && stop.detail.startsWith('timed') && !options.check && !stages.some(({ asked }) => asked.check);
  if (stop ? !mayPass : failures.length > 0) throw jobError(job, failures.pop() || last, stdout, stderr);
  return { stdout, stderr, status: last.status, statuses } as JobResults<Output>;
}

/** The error for a stage that failed or was stopped. */
export function jobError(
  { stages, options, stop, sync, origin }: Job,
  failed: JobStage,
  output: unknown,
  errors: unknown,
): CommandError {
  const [stage, command, status] = [stages.indexOf(failed), failed.words, failed.status as Status];
  const cause = stop ? stop.detail : status.signal ? `killed by ${status.signal}` : `exit status ${status.code}`;
  const detail = stages.length > 1 ? `stage ${stage + 1}, ${command[0]}: ${cause}` : cause;
  const cmd = stages.map(({ words }) => words.map(shownWord).join(' ')).join(' | ');
  // As from `execSync`, a stream that is our own is null.
  const [stdout, stderr] = [output, errors].map((text, at) =>
    stages.some(({ ends }) => ends[at + 1] === at + 1) ? null : text,
  ) as [string, string];
  const facts = {
    command,
    status,
    stage,
    cmd,
    statuses: stages.map((each) => each.status as Status),
    killed: Boolean(stop),
  };
  const error = new CommandError({ ...facts, ...stop, detail, stdout, stderr, async: !sync });
  // A shell's status, so that `process.exit(error.status)` tells of the failure.
  if (!stop) error.status = error.code = status.signal ? signalStatus(status.signal) : status.code || 1;
  if (options.signal && error.code === 'ABORT_ERR')
    Object.assign(error, { name: 'AbortError', cause: options.signal.reason });
  return Object.assign(error, { stack: `${origin.stack}`.replace(/^.*/, () => `${error}`) });
}

/** Keeps what was written to a pipe, up to `maxBuffer`. execSync counts both streams together, and exec each by itself. */
export function keepOutput(job: Job, pipe: Endpoint, bytes: Uint8Array): void {
  const { maxBuffer = 1 << 28 } = job.options;
  const stream = job.sync ? 'output' : pipe === 'output' ? 'stdout' : 'stderr';
  const room = maxBuffer - (job.sizes[stream] || 0);
  job.sizes[stream] = maxBuffer - room + bytes.length;
  job.written[pipe === 'output' ? pipe : 'errors'].push(bytes.subarray(0, Math.max(room, 0)));
  if (pipe === 'forwarded') job.written.forwarded.push(bytes);
  const code = job.sync ? 'ENOBUFS' : 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER';
  if (bytes.length > room && !job.stop)
    job.stop = { code, detail: `${stream} passed the maxBuffer limit of ${maxBuffer} bytes` };
}

/** The stop for a job whose time has run out. */
export function timeoutOf({ sync, options }: Job): Stop {
  return { code: sync ? 'ETIMEDOUT' : null, detail: `timed out after ${options.timeout} ms` };
}
