import type { Readable, Writable } from 'node:stream';
import type { Plumbing } from './channels.ts';
import { inputBytes, isWholeInput, type Job } from './job.ts';
import type { RunOptions } from './options.ts';
import type { JobOutcome } from './outcome.ts';
import { startJob, superviseJob, type RunningJob } from './start.ts';

/** Runs a job to its end, and collects what it writes. */
export async function runJob(job: Job, { input, signal }: RunOptions, plumbing: Plumbing): Promise<JobOutcome> {
  const running = startJob(job, false, plumbing);
  const release = superviseJob(running, job.timeout, signal);
  const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[], forwarded: [] as Buffer[] };
  const sizes = { stdout: 0, stderr: 0 };
  const drained = [...running.readers].map(([name, reader]) => {
    const stream = name === 'output' ? 'stdout' : 'stderr';
    reader.on('error', running.fail).on('data', (chunk: Buffer) => {
      // execSync counts both streams together, and exec each by itself.
      const room = job.maxBuffer - (job.sync ? sizes.stdout + sizes.stderr : sizes[stream]);
      const kept = chunk.length > room ? chunk.subarray(0, room) : chunk;
      sizes[stream] += kept.length;
      chunks[stream].push(kept);
      if (name === 'forwarded') chunks.forwarded.push(kept);
      if (kept !== chunk) running.stop(stream);
    });
    return new Promise((resolve) => reader.once('close', resolve));
  });
  feedJob(running, input ?? '');
  const [exits] = await Promise.all([Promise.all(running.exits), running.ended, ...drained]);
  release();
  if (running.fault) throw running.fault.error;
  const [output, errors] = [Buffer.concat(chunks.stdout), Buffer.concat(chunks.stderr)];
  return { exits, output, errors, forwarded: Buffer.concat(chunks.forwarded), stopped: running.stopped };
}

/** Sends input to a job and ends its stdin. A stream that fails stops the job, which must not take a part for the whole. */
export function feedJob({ stdin, fail }: RunningJob, input: NonNullable<RunOptions['input']>): void {
  if (input === '') stdin.destroy();
  else if (isWholeInput(input)) stdin.end(inputBytes(input));
  else copyInput(input, stdin).catch((error: unknown) => stdin.destroyed || fail(error));
}

async function copyInput(input: AsyncIterable<string | Uint8Array>, stdin: Writable): Promise<void> {
  let wake: (() => void) | undefined;
  stdin.on('drain', () => wake?.());
  stdin.once('close', () => {
    wake?.();
    // A stream that is waiting for data would otherwise keep the process alive.
    (input as Partial<Readable>).destroy?.();
  });
  for await (const chunk of input) {
    if (stdin.destroyed) return;
    if (!stdin.write(chunk)) await new Promise<void>((resolve) => (wake = resolve));
  }
  stdin.end();
}
