import { PassThrough, type Readable, type Writable } from 'node:stream';
import type { Status } from '../error.ts';
import { followJob, startJob, type Children } from './follow.ts';
import { jobError, type Job, type JobStage } from './outcome.ts';
import { feedInput, inputOf, openRealEnds } from './real-ends.ts';

/** All that a live job has to offer, from which each public function takes its own. */
export interface LiveJob {
  stdin: Writable;
  stdout: Readable;
  stderr: Readable;
  pid: number | undefined;
  status: Promise<Status>;
  statuses: Promise<Status>[];
  kill: (signal?: NodeJS.Signals | number) => boolean;
}

/** A callback that works with live streams. The call then closes them, waits, and resolves to its value. */
export type LiveCallback<Streams, Value> = (streams: Streams) => Value | PromiseLike<Value>;

interface StartedLive {
  live: LiveJob;
  job: Job;
  ended: Promise<void>;
  /** Every stream that we read from the programs. */
  sources: Readable[];
}

/** Starts a live job from arguments that may end in a callback, and gives out the named parts of it. */
export function callLive(
  rest: readonly unknown[],
  parts: readonly (keyof LiveJob | 'output')[],
  plan: (...leading: never[]) => Job,
): unknown {
  const pick = (live: LiveJob) =>
    Object.assign({}, ...parts.map((part) => ({ [part]: live[part === 'output' ? 'stdout' : part] })));
  const start = (leading: readonly unknown[]) => startLive(plan(...(leading as never[])));
  const callback = rest[rest.length - 1];
  if (typeof callback === 'function')
    return lendLive(
      () => start(rest.slice(0, -1)),
      (live) => callback(pick(live)),
    );
  const { live } = start(rest);
  const statuses = insistOn(live.statuses);
  return pick({ ...live, status: statuses[0] as Promise<Status>, statuses });
}

function startLive(job: Job): StartedLive {
  const { encoding, input, killSignal } = job.options;
  const { stdin: inputFifo, readers } = openRealEnds(job);
  const children = startJob(job);
  const announcers: (() => void)[] = [];
  const exits = job.stages.map(
    (stage) => new Promise<void>((resolve) => announcers.push(() => stage.status && resolve())),
  );
  const refusals = Promise.all(exits.filter((_, index) => !children[index]));
  const [output, errors, forwarded] = (['output', 'errors', 'forwarded'] as const).map((pipe) => {
    // The complaints of programs that did not start are kept, not written to a pipe.
    const complaints = new PassThrough().on('end', () => complaints.destroy());
    void refusals.then(() => complaints.end(Buffer.concat(job.written[pipe])));
    return [complaints, ...pipeSources(job, children, pipe), readers.get(pipe)].filter(Boolean) as Readable[];
  }) as [Readable[], Readable[], Readable[]];
  const sources = [...output, ...errors, ...forwarded];
  for (const source of forwarded) source.on('data', (chunk: Buffer) => process.stderr.write(chunk));
  // Closing one of Node's own pipes gives the writer an error to complain of, where a real pipe gives it SIGPIPE.
  const last = children[children.length - 1];
  const cutOff = () => last && process.platform !== 'win32' && last.kill('SIGPIPE');
  // Node throws away what nobody is reading when a child exits; a stream in between keeps it.
  const stdout = mergeReadables(output, readers.has('output') ? undefined : cutOff);
  const stderr = mergeReadables([...errors, ...forwarded]);
  if (encoding && encoding !== 'buffer') for (const stream of [stdout, stderr]) stream.setEncoding(encoding);
  const stdin = inputOf(children, inputFifo) || new PassThrough().resume().on('error', () => undefined);
  if (input != null) void feedInput(job, stdin);
  void (exits[0] as Promise<void>).then(() => stdin.destroy());
  const ended = followJob(job, children, () => {
    // What nobody reads must not keep the job going.
    for (const stage of job.stages) if (stage.status) stage.isClosed = true;
    for (const announce of announcers) announce();
    if (job.isHalted) for (const stream of [stdin, ...sources]) stream.destroy();
    return true;
  });
  const statuses = job.stages.map((stage, index) =>
    (exits[index] as Promise<void>).then(() => judgeLive(job, stage, stdout)),
  );
  for (const status of statuses) status.catch(() => undefined);
  const kill: LiveJob['kill'] = (signal = killSignal) =>
    children.map((child) => child && child.kill(signal)).includes(true);
  const status = statuses[0] as Promise<Status>;
  return { live: { stdin, stdout, stderr, pid: Object(children[0]).pid, status, statuses, kill }, job, ended, sources };
}

/** Node's own pipes that stand for a pipe of the job. */
function pipeSources({ stages }: Job, children: Children, pipe: string): (Readable | null | undefined)[] {
  const at = (slot: 1 | 2) =>
    children.map((child, index) =>
      child && (stages[index] as JobStage).ends[slot] === pipe ? child.stdio[slot] : null,
    );
  return [...at(1), ...at(2)];
}

function judgeLive(job: Job, stage: JobStage, stdout: Readable): Status {
  const { stop, fault } = job;
  const status = stage.status as Status;
  if (fault) throw fault;
  // Before Node 14.18 a stream does not tell whether it was read.
  const hadEnough = stdout.destroyed && stdout.readableDidRead !== false;
  if (hadEnough && (status.signal === 'SIGPIPE' || status.code === 141)) status.success = true;
  const { check } = stage.asked;
  if (stop ? !check && stop.code !== 'ABORT_ERR' : !check || check === 'timeout' || status.success) return status;
  const running: Status = { success: false, code: null, signal: null, pid: undefined };
  const stages = job.stages.map((each) => (each.status ? each : { ...each, status: running }));
  throw jobError({ ...job, stages, stack: `${job.stack}` }, stage, null, null);
}

/**
 * A status may be awaited long after it fails, so its rejection cannot count as unhandled at once. If the process is
 * about to end and none of the statuses was ever looked at, the failure that `check` asked for is thrown then.
 */
function insistOn(statuses: readonly Promise<Status>[]): Promise<Status>[] {
  let failure: unknown;
  let isSeen = false;
  const raise = () => {
    throw failure;
  };
  class WatchedStatus extends Promise<Status> {}
  const { then } = Promise.prototype;
  WatchedStatus.prototype.then = function (this: Promise<Status>, ...handlers: []) {
    isSeen = true;
    process.removeListener('beforeExit', raise);
    return then.apply(this, handlers);
  } as Promise<Status>['then'];
  return statuses.map((status) => {
    const watched = new WatchedStatus((resolve) => resolve(status));
    then.call(watched, undefined, (error: Error) => {
      if (isSeen || failure || error.name === 'AbortError') return;
      failure = error;
      process.once('beforeExit', raise);
    });
    return watched;
  });
}

async function lendLive(start: () => StartedLive, use: (live: LiveJob) => unknown): Promise<unknown> {
  const { live, job, ended, sources } = start();
  const used = await settledAs((async () => use(live))());
  if (used.isRejected) live.kill();
  live.stdin.end();
  // An endless writer must stop, but a late warning must not end a program.
  live.stdout.destroy();
  live.stderr.resume();
  const settled = await Promise.all(live.statuses.map(settledAs));
  for (const stream of [live.stderr, ...sources]) stream.destroy();
  await ended;
  const failure = settled.reverse().find(({ isRejected }) => isRejected);
  // After a timeout or an abort, whatever the callback threw is only a consequence.
  if (failure && (!used.isRejected || job.stop)) throw failure.value;
  if (used.isRejected) throw used.value;
  return used.value;
}

function settledAs(promise: Promise<unknown>): Promise<{ isRejected: boolean; value: unknown }> {
  return promise.then(
    (value) => ({ isRejected: false, value }),
    (value) => ({ isRejected: true, value }),
  );
}

/** Joins streams in the order that their data arrives. Destroying the result calls `leave`, and destroys them all. */
function mergeReadables(sources: readonly Readable[], leave?: () => void): Readable {
  const merged = new PassThrough().setMaxListeners(0);
  let open = sources.length;
  if (open === 0) merged.end();
  for (const source of sources) {
    source.on('error', (error) => merged.destroy(error)).pipe(merged, { end: false });
    source.once('close', () => --open === 0 && merged.end());
  }
  return merged.once('close', () => {
    if (!leave) return sources.forEach((source) => source.destroy());
    // As with a real pipe, only a program that goes on writing is ended.
    for (const source of sources)
      source
        .unpipe(merged)
        .once('data', () => (leave(), source.destroy()))
        .resume();
  });
}
