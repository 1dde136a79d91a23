import { closeSync, fchmodSync, readFileSync } from 'node:fs';
import { quietly } from '../quietly.ts';
import { launchSync, refusedResult, type AnySpawnResult } from './launch-sync.ts';
import { concludeJob, keepOutput, timeoutOf, type Job, type JobResults, type JobStage } from './outcome.ts';
import { openFiles, stdioFor } from './redirects.ts';
import { openScratchFile } from './scratch.ts';

/** Runs a job of one program, and blocks until it ends. */
export function runOneSync<Output>(
  job: Job,
  launch: (stage: JobStage) => AnySpawnResult = launchSync,
): JobResults<Output> {
  const stage = job.stages[0] as JobStage;
  const { input, timeout, killSignal, maxBuffer = 1 << 28, successCodes = [0] } = job.options;
  Object.assign(stage.options, { input, killSignal, maxBuffer, timeout: Math.ceil(timeout || 0) });
  stage.options.stdio = stage.ends.map((end) => (typeof end === 'number' ? end : 'pipe'));
  if (stage.asked.stdin || stage.asked.stdout || stage.asked.stderr) launch = launchRedirected;
  const { status: code, signal, pid, error, stdout, stderr } = launch(stage);
  if (error && !pid) throw error;
  if (error && error.code === 'ETIMEDOUT') job.stop = timeoutOf(job);
  [stdout, stderr].forEach((bytes, at) => bytes && keepOutput(job, stage.ends[at + 1] as string, bytes as Buffer));
  stage.status = { success: successCodes.includes(code as number), code, signal, pid: pid || undefined };
  return concludeJob(job);
}

function launchRedirected(stage: JobStage): AnySpawnResult {
  const { asked, ends, options } = stage;
  const held = new Map<number, boolean>();
  try {
    const refusal = openFiles(ends, held);
    options.stdio = ends.map(stdioFor);
    if (refusal) return refusedResult(options, refusal);
    if (
      (asked.stderr === 'stdout' || asked.stderr === 'output' || asked.stdout === 'stderr') &&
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
  // To open it again as /dev/stderr would empty it.
  quietly(() => fchmodSync(file[1], 0));
  (stage.options.stdio as unknown[]).fill(file[1], 1);
  try {
    return { ...launchSync(stage), stdout: readFileSync(file[0]) };
  } finally {
    file.forEach((descriptor) => closeSync(descriptor));
  }
}
