import { closeSync, openSync, writeSync } from 'node:fs';
import type { Status } from '../error.ts';
import { quietly } from '../quietly.ts';
import type { StageEvent } from './children.ts';
import type { Fifos } from './fifo.ts';
import { refusalOf } from './launch.ts';
import { concludeJob, type Job, type JobResults, type JobStage } from './outcome.ts';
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
    stage.options.stdio = stage.ends.map((end, slot) => Object(fifos.get(`${end}`))[slot && 1] || stdioFor(end));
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
  stage.readerLeft = Boolean(next && next.status);
}

/**
 * Gives a function that does what is due in a job without waiting, and tells whether it is over. Our copies of a
 * stage's descriptors stay open until its exit is noted. So no stage sees its neighbour leave before we do, and the
 * order of two exits tells which of them left first. Those in `ours` stay open for as long as they are in it.
 */
export function superviseJob(job: Job, halt: () => void, ours = new Map<string, number>()): () => boolean {
  const { stages, held, options } = job;
  const started = process.uptime() * 1000;
  const late = { code: job.sync ? 'ETIMEDOUT' : null, killed: true, detail: `timed out after ${options.timeout} ms` };
  let visited = started;
  return () => {
    const [now, running] = [process.uptime() * 1000, stages.filter(({ status }) => !status)];
    const isLate = now >= started + (options.timeout || Infinity);
    // As with `exec`, a timeout that finds only a background process holding the output is no failure.
    if (isLate && (job.sync || running.length > 0)) job.stop = job.stop || late;
    if (Object(options.signal).aborted) job.stop = job.stop || { code: 'ABORT_ERR', killed: true, detail: 'aborted' };
    if (!job.isHalted && (job.isHalted = Boolean(isLate || job.stop || job.fault))) halt();
    const inUse = ([...ours.values()] as unknown[]).concat(...running.map((stage) => stage.options.stdio));
    for (const [descriptor, isFifo] of held) {
      if (!inUse.includes(descriptor) && held.delete(descriptor)) closeSync(descriptor);
      // To open a FIFO as /dev/stdin waits for its other end, which may have gone. A visit to both ends releases it.
      else if (isFifo && now > visited + 5) quietly(() => closeSync(openSync(`/proc/self/fd/${descriptor}`, 'r+')));
    }
    if (now > visited + 5) visited = now;
    return held.size === 0 && stages.every(({ isClosed }) => isClosed);
  };
}

/** The results of a supervised job that is over. */
export function finishJob<Output>(job: Job): JobResults<Output> {
  if (job.fault) throw job.fault;
  // Node and Python ignore SIGPIPE, and fail with a message of their own.
  const saidSo = () => /EPIPE|broken pipe/i.test(`${Buffer.concat([...job.written.errors, ...job.written.forwarded])}`);
  const suspects = job.stages.filter(({ readerLeft, status }) => readerLeft && status && status.code);
  for (const { status } of suspects) if (saidSo()) (status as Status).success = true;
  return concludeJob(job);
}

/** Keeps what was written to a pipe, up to `maxBuffer`. execSync counts both streams together, and exec each by itself. */
export function keepOutput(job: Job, pipe: Endpoint, bytes: Uint8Array): void {
  const { maxBuffer = 1 << 28 } = job.options;
  const stream = job.sync ? 'output' : pipe === 'output' ? 'stdout' : 'stderr';
  const { [stream]: size = 0 } = job.sizes || {};
  job.sizes = { ...job.sizes, [stream]: size + bytes.length };
  (job.written[pipe as 'output'] || job.written.errors).push(bytes.subarray(0, Math.max(maxBuffer - size, 0)));
  if (size + bytes.length <= maxBuffer) return;
  const code = job.sync ? 'ENOBUFS' : 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER';
  job.stop = job.stop || { code, killed: true, detail: `${stream} passed the maxBuffer limit of ${maxBuffer} bytes` };
}
