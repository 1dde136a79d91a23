import { closeSync, openSync, writeSync } from 'node:fs';
import type { Status } from '../error.ts';
import { quietly } from '../quietly.ts';
import type { StageEvent } from './children.ts';
import type { Fifos } from './fifo.ts';
import { refusalOf } from './launch.ts';
import type { Job, JobStage } from './outcome.ts';
import { openFiles, stdioFor, type Endpoint } from './redirects.ts';

/** The names of the pipes of a job. */
export function pipesOf({ stages }: Job): string[] {
  const ends = new Set(([] as Endpoint[]).concat(...stages.map((stage) => stage.ends)));
  return [...ends].filter((end) => typeof end === 'string' && end !== 'ignore') as string[];
}

/** Opens the files of a job, and gives each stage its descriptors. A pipe that is no FIFO will be one of Node's. */
export function wireStages(job: Job, fifos: Fifos): void {
  for (const [read, write] of fifos.values()) job.held.set(read, true).set(write, true);
  job.stages.forEach((stage, index) => {
    if (stage.asked.stdin || stage.asked.stdout || stage.asked.stderr) stage.refusal = openFiles(stage.ends, job.held);
    stage.options.stdio = stage.ends.map((end, slot) => stdioFor(end, fifos.get(`${end}`), slot));
    if (stage.refusal) noteEvent(job, index, {});
  });
}

/** Records what happened to a stage. One that could not start complains and gets a status, as under a shell. */
export function noteEvent(job: Job, index: number, { exit, error, isClosed }: StageEvent): void {
  const [stage, next] = job.stages.slice(index) as [JobStage, JobStage?];
  const refusal = stage.refusal || (error && refusalOf(stage, error.code));
  if (error && !refusal) job.fault = job.fault || Object.assign(new Error(error.message), error);
  const errors = (stage.options.stdio as number[])[2] as number | string;
  const isHeard = errors === 'pipe' || /^(?:output|errors|forwarded)$/.test(`${stage.ends[2]}`);
  if (refusal && isHeard) keepOutput(job, stage.ends[2], Buffer.from(refusal.complaint));
  else if (refusal) quietly(() => writeSync(errors as number, refusal.complaint));
  stage.isClosed = isClosed || !exit;
  if (job.wake) job.wake();
  if (stage.status) return;
  const { code = 126, signal = null, pid, excused } = (exit || refusal || {}) as Partial<NonNullable<typeof exit>>;
  // To be ended because the reader had enough is no failure.
  const isCutOff = excused || (next !== undefined && (signal === 'SIGPIPE' || code === 141));
  stage.status = { success: isCutOff || (stage.asked.successCodes || [0]).includes(code as number), code, signal, pid };
  stage.mayBeCutOff = Boolean(code && next && next.status);
}

/**
 * Does what is due in a job without waiting, and tells whether it is over. Our copies of a stage's descriptors stay
 * open until its exit is noted. So no stage sees its neighbour leave before we do, and the order of two exits tells
 * which of them left first.
 */
export function advanceJob(job: Job, halt: () => void): boolean {
  if (job.options.timeout) watchClock(job, job.options.timeout);
  if (job.options.signal && job.options.signal.aborted)
    job.stop = job.stop || { code: 'ABORT_ERR', killed: true, detail: 'aborted' };
  const mustHalt = Boolean(job.stop || job.fault || job.isLate);
  if (mustHalt && !job.isHalted) halt();
  job.isHalted = mustHalt;
  for (const [descriptor, isFifo] of job.held) {
    const isInUse = job.stages.some(
      ({ status, options }) => !status && (options.stdio as number[]).includes(descriptor),
    );
    if (!isInUse && job.held.delete(descriptor)) closeSync(descriptor);
    // To open a FIFO as /dev/stdin waits for its other end, which may have gone. A visit to both ends releases it.
    else if (isFifo) quietly(() => closeSync(openSync(`/proc/self/fd/${descriptor}`, 'r+')));
  }
  return job.stages.every(({ isClosed }) => isClosed);
}

function watchClock(job: Job, timeout: number): void {
  const now = process.uptime() * 1000;
  job.deadline = job.deadline || now + timeout;
  job.isLate = now >= job.deadline;
  // As with `exec`, a timeout that finds only a background process holding the output is no failure.
  if (job.isLate && !job.stop && (job.sync || job.stages.some(({ status }) => !status)))
    job.stop = { code: job.sync ? 'ETIMEDOUT' : null, killed: true, detail: `timed out after ${timeout} ms` };
}

/** Throws a fault of our own from a job that is over, and excuses the stages that only missed their reader. */
export function reviewJob(job: Job): Job {
  if (job.fault) throw job.fault;
  // Node and Python ignore SIGPIPE, and fail with a message of their own.
  const saidSo = () => /EPIPE|broken pipe/i.test(`${Buffer.concat([...job.written.errors, ...job.written.forwarded])}`);
  for (const { mayBeCutOff, status } of job.stages) if (mayBeCutOff && saidSo()) (status as Status).success = true;
  return job;
}

/** Keeps what was written to a pipe, up to `maxBuffer`. execSync counts both streams together, and exec each by itself. */
export function keepOutput(job: Job, pipe: Endpoint, bytes: Uint8Array): void {
  const { maxBuffer = 1 << 28 } = job.options;
  const stream = job.sync ? 'output' : pipe === 'output' ? 'stdout' : 'stderr';
  const { [stream]: room = maxBuffer } = job.room || {};
  job.room = { ...job.room, [stream]: Math.max(room - bytes.length, 0) };
  (job.written[pipe as 'output'] || job.written.errors).push(bytes.subarray(0, room));
  if (bytes.length <= room || job.stop) return;
  const code = job.sync ? 'ENOBUFS' : 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER';
  job.stop = { code, killed: true, detail: `${stream} passed the maxBuffer limit of ${maxBuffer} bytes` };
}
