import { closeSync, readFileSync } from 'node:fs';
import { launchSync, refusedResult, type AnySpawnResult } from './launch-sync.ts';
import { concludeJob, type Job, type JobResults, type JobStage } from './outcome.ts';
import { openFiles, stdioFor } from './redirects.ts';
import { openScratchFile } from './scratch.ts';

/** Runs a job of one program, and blocks until it ends. */
export function runOneSync<Output>(
  job: Job,
  launch: (stage: JobStage) => AnySpawnResult = launchSync,
): JobResults<Output> {
  const [stage] = job.stages as [JobStage];
  const { input, timeout, killSignal, maxBuffer = 1 << 28, successCodes = [0] } = job.options;
  const stdio = stage.ends.map((end) => (typeof end === 'number' ? end : 'pipe'));
  Object.assign(stage.options, { stdio, input, killSignal, maxBuffer, timeout });
  if (stage.asked.timeout) stage.options.timeout = Math.ceil(stage.asked.timeout);
  if (stage.asked.stdin || stage.asked.stdout || stage.asked.stderr) launch = launchRedirected;
  const { status: code, signal, pid, error, output } = launch(stage);
  // Old versions of Node give a pid even for a program that did not start.
  if (error && !(pid && output)) throw error;
  const stopped = error ? error.code : Object(output[1]).length > maxBuffer && 'ENOBUFS';
  const limit = stopped === 'ENOBUFS' && `output passed the maxBuffer limit of ${maxBuffer} bytes`;
  if (stopped) job.stop = { code: stopped, killed: true, detail: limit || `timed out after ${timeout} ms` };
  stage.ends.forEach(
    (end, at) => output[at] && (job.written[end as 'output'] || job.written.errors).push(output[at] as Buffer),
  );
  stage.status = { success: successCodes.includes(code as number), code, signal, pid: pid || undefined };
  return concludeJob(job);
}

function launchRedirected(stage: JobStage): AnySpawnResult {
  const { ends, options } = stage;
  const held = new Map<number, boolean>();
  try {
    const refusal = openFiles(ends, held);
    options.stdio = ends.map((end) => stdioFor(end));
    if (refusal) return refusedResult(options, refusal);
    // Deno's `spawnSync` gives nothing to a program whose stdin is a descriptor.
    if (stage.asked.stdin && typeof ends[0] === 'object' && process.versions['deno']) {
      [options.input, options.stdio[0]] = [readFileSync(options.stdio[0] as number), 'pipe'];
    }
    if (
      (stage.asked.stderr === 'stdout' || stage.asked.stderr === 'output' || stage.asked.stdout === 'stderr') &&
      ends[1] === ends[2] &&
      options.stdio[1] === 'pipe'
    )
      return launchMerged(stage);
    return launchSync(stage);
  } finally {
    held.forEach((_, descriptor) => closeSync(descriptor));
  }
}

/** `spawnSync` cannot put one pipe in two slots, and two pipes would lose the order of the writes. A file keeps it. */
export function launchMerged(stage: JobStage): AnySpawnResult {
  const file = openScratchFile();
  if (!file) return launchSync(stage);
  (stage.options.stdio as unknown[]).fill(file[1], 1);
  try {
    return { ...launchSync(stage), output: [null, readFileSync(file[0])] };
  } finally {
    file.forEach((descriptor) => closeSync(descriptor));
  }
}
