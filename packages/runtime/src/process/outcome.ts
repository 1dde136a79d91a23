import { CommandError, type Failure, type Status } from '../error.ts';
import { shellJoin } from '../shellwords/escape.ts';
import { planJob, type Job, type JobStage, type RunRequest } from './job.ts';
import { folderFault } from '../paths.ts';

/** How a stage ended. */
export interface StageExit extends Omit<Status, 'success'> {
  /** Nothing was reading its output any more. */
  readerLeft?: boolean;
  /** It wrote after its reader had left, so that a real pipe would have ended it. */
  cutOff?: boolean;
}

/** Why a job was stopped early. A stream's name stands for the output limit. */
export type StopReason = 'timeout' | 'abort' | 'stdout' | 'stderr';

/** What running a job gave. */
export interface JobOutcome {
  exits: StageExit[];
  output: Buffer;
  errors: Buffer;
  /** The part of `errors` that goes on to our stderr. */
  forwarded: Buffer;
  stopped: StopReason | undefined;
}

/** A job, with what is needed to report on it. */
export interface PreparedCall {
  request: RunRequest;
  job: Job;
  origin: { stack?: string };
}

/** The results from which each public function takes its own. */
export interface CallResults<Output> {
  stdout: Output;
  stderr: Output;
  status: Status;
  statuses: Status[];
}

const NEVER_STARTED: Status = { success: false, code: null, signal: null, pid: undefined };

/** Plans a call, and throws for all that must stop it before anything starts. */
export function prepareCall(request: RunRequest, sync: boolean): PreparedCall {
  const call = { request, job: planJob(request, sync), origin: {} };
  Error.captureStackTrace(call.origin, request.entry);
  const statuses = call.job.stages.map(() => NEVER_STARTED);
  call.job.stages.forEach(({ spawnOptions: { cwd } }, stage) => {
    const code = cwd === undefined ? undefined : folderFault(cwd);
    if (code === undefined) return;
    const detail = `${code}: cwd ${cwd} ${code === 'ENOENT' ? 'does not exist' : 'is not a folder that can be entered'}`;
    const nothing = sync ? { stdout: null, stderr: null } : errorStreams(call);
    throw callError(call, statuses, stage, { ...nothing, code, detail });
  });
  if (request.options.signal?.aborted) throw stageError(call, statuses, 0, 'abort');
  return call;
}

/** Turns an outcome into results, or throws the error that it calls for. */
export function concludeCall<Output>(call: PreparedCall, outcome: JobOutcome): CallResults<Output> {
  const { job } = call;
  const { stopped, exits } = outcome;
  if (outcome.forwarded.length > 0) process.stderr.write(outcome.forwarded);
  const statuses = exits.map((exit, index) => judgeExit(job, index, exit, outcome));
  const counts = ({ check }: JobStage) => check || stopped !== undefined;
  const failed = job.stages.map((stage, index) => counts(stage) && !statuses[index]?.success).lastIndexOf(true);
  const status = statuses[statuses.length - 1] ?? NEVER_STARTED;
  if (stopped !== undefined && failed < 0) status.success = false;
  const timeoutThrows = call.request.options.check || job.stages.some(({ check }) => check);
  if (stopped === undefined ? failed >= 0 : stopped !== 'timeout' || timeoutThrows) {
    throw stageError(call, statuses, failed < 0 ? statuses.length - 1 : failed, stopped, outcome);
  }
  const [stdout, stderr] = [outcome.output, outcome.errors].map((bytes) => decodeOutput(call, bytes));
  return { stdout: stdout as Output, stderr: stderr as Output, status, statuses };
}

/** Decides whether a stage succeeded. To be ended because the reader had enough is no failure. */
export function judgeExit(job: Job, index: number, exit: StageExit, outcome?: JobOutcome): Status {
  const { code, signal, pid } = exit;
  const listed = code !== null && job.stages[index]?.successCodes.includes(code) === true;
  const piped = index < job.stages.length - 1 && (signal === 'SIGPIPE' || code === 141);
  // Node and Python ignore SIGPIPE, and fail with a message of their own.
  const saidSo = () => ['EPIPE', 'Broken pipe', 'broken pipe'].some((words) => outcome?.errors.includes(words));
  const success = listed || piped || exit.cutOff === true || (exit.readerLeft === true && code !== null && saidSo());
  return { success, code, signal, pid };
}

/** The error for a stage that failed or was stopped. */
export function stageError(
  call: PreparedCall,
  statuses: readonly Status[],
  stage: number,
  stopped: StopReason | undefined,
  outcome?: JobOutcome,
): CommandError {
  const { sync, timeout, maxBuffer } = call.job;
  const { code, signal } = statuses[stage] ?? NEVER_STARTED;
  const fail = (detail: string, nodeCode?: string | null) =>
    callError(call, statuses, stage, {
      ...errorStreams(call, outcome),
      detail,
      code: nodeCode,
      killed: stopped !== undefined,
    });
  if (stopped === undefined) return fail(signal === null ? `exit status ${code}` : `killed by ${signal}`);
  if (stopped === 'timeout') return fail(`timed out after ${timeout} ms`, sync ? 'ETIMEDOUT' : null);
  if (stopped === 'abort') {
    return Object.assign(fail('aborted', 'ABORT_ERR'), {
      name: 'AbortError',
      cause: call.request.options.signal?.reason,
    });
  }
  const limit = `${sync ? 'output' : stopped} passed the maxBuffer limit of ${maxBuffer} bytes`;
  return fail(limit, sync ? 'ENOBUFS' : 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER');
}

function callError(
  { job, origin }: PreparedCall,
  statuses: readonly Status[],
  stage: number,
  facts: Pick<Failure, 'stdout' | 'stderr' | 'detail' | 'code' | 'killed'>,
): CommandError {
  const command = job.stages[stage]?.words ?? [];
  const error = new CommandError({
    ...facts,
    command,
    cmd: job.stages.map(({ words }) => shellJoin(words)).join(' | '),
    detail: job.stages.length > 1 ? `stage ${stage + 1}, ${command[0]}: ${facts.detail}` : facts.detail,
    status: statuses[stage] ?? NEVER_STARTED,
    statuses,
    stage,
    async: !job.sync,
  });
  error.stack = `${error.name}: ${error.message}${`${origin.stack}`.replace(/^.*/, '')}`;
  return error;
}

function errorStreams(call: PreparedCall, outcome?: JobOutcome): Pick<Failure, 'stdout' | 'stderr'> {
  const { ends, options } = call.request;
  const forwards = call.job.stages.some(({ stderr }) => stderr === 'forwarded');
  const hasStdout = typeof ends[1] !== 'number' && options.stdout !== 'inherit';
  const hasStderr = forwards || (typeof ends[2] !== 'number' && options.stderr !== 'inherit');
  return {
    stdout: hasStdout ? decodeOutput(call, outcome?.output ?? Buffer.alloc(0)) : null,
    stderr: hasStderr ? decodeOutput(call, outcome?.errors ?? Buffer.alloc(0)) : null,
  };
}

function decodeOutput({ request }: PreparedCall, bytes: Buffer): string | Buffer {
  const encoding = request.options.encoding ?? 'utf8';
  return encoding === 'buffer' ? bytes : bytes.toString(encoding);
}
