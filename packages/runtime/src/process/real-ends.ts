import { closeSync, fstatSync, readFileSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { reuseFifos } from './fifo.ts';
import { fifoReader, fifoWriter, watchesFifos } from './fifo-streams.ts';
import { followJob, startJob, type Children } from './follow.ts';
import { inputBytes } from './job.ts';
import type { Job } from './outcome.ts';
import { openScratchFile } from './scratch.ts';
import { keepOutput, pipesOf, reviewJob, wireStages } from './supervise.ts';

/** Our ends of the real pipes that lead into and out of a job. */
export interface RealEnds {
  stdin: Writable | undefined;
  readers: Map<string, Readable>;
}

/** Wires a job with a FIFO for every pipe that can have one. `merged` stands in for that of the output. */
export function openRealEnds(job: Job, mergedFile?: () => [number, number] | undefined): RealEnds {
  const fifos = reuseFifos(pipesOf(job).filter((name) => name !== 'input' || watchesFifos()));
  const outputs = [...fifos].filter(([name]) => name !== 'input' && !name.startsWith('link'));
  const [input, file] = [fifos.get('input'), !fifos.has('output') && mergedFile && mergedFile()];
  wireStages(job, file ? fifos.set('output', file) : fifos);
  // From here on, the streams close these.
  for (const [name, [read, write]] of fifos)
    if (!name.startsWith('link')) job.held.delete(name === 'input' ? write : read);
  const readers = new Map(outputs.map(([name, [read]]): [string, Readable] => [name, fifoReader(read)]));
  return { stdin: input && fifoWriter(input[1]), readers };
}

/** Runs a job whose ends are real pipes: merged output keeps its order, and a program can open them by name. */
export async function runOnRealEnds(job: Job): Promise<Job> {
  const isMerged = job.stages.some(({ ends }) => ends[1] === 'output' && ends[2] === 'output');
  let file: [number, number] | undefined;
  const { stdin, readers } = openRealEnds(job, () => (file = isMerged ? openScratchFile() : undefined));
  const keep = (pipe: string, bytes: Buffer) => keepOutput(job, pipe, bytes);
  const children = startJob(job, keep);
  for (const [pipe, reader] of readers)
    reader.on('data', (bytes) => keep(pipe, bytes)).on('close', () => (readers.delete(pipe), job.wake && job.wake()));
  const input = inputOf(children, stdin);
  if (input && job.options.input == null) input.end();
  if (job.options.input != null) void feedInput(job, input);
  const { maxBuffer = 1 << 28 } = job.options;
  await followJob(job, children, () => {
    if (input && (job.isHalted || Object(job.stages[0]).status)) input.destroy();
    if (job.isHalted) readers.forEach((reader) => reader.destroy());
    // A file cannot hold back a writer that has no end.
    if (file && !job.stop && fstatSync(file[0]).size > maxBuffer) keep('output', readFileSync(file[0]));
    return readers.size === 0;
  });
  if (file) keep('output', readFileSync(file[0]));
  if (file) closeSync(file[0]);
  return reviewJob(job);
}

/** The stream that leads to the first program, if any does. A program need not read it. */
export function inputOf([first]: Children, fifo: Writable | undefined): Writable | undefined {
  const stdin = fifo || (first && first.stdin);
  return stdin ? stdin.on('error', () => undefined) : undefined;
}

type JobInput = string | ArrayBufferView | (AsyncIterable<string | Uint8Array> & Partial<Readable>);

/** Sends the input of a job. A stream that fails stops the job, which must not take a part for the whole. */
export async function feedInput(job: Job, stdin: Writable | undefined): Promise<void> {
  const input = job.options.input as JobInput;
  if (typeof input === 'string' || ArrayBuffer.isView(input)) return void (stdin && stdin.end(inputBytes(input)));
  // A stream that is waiting for data would otherwise keep the process alive.
  const discard = () => void (input.destroy && input.destroy());
  if (!stdin) return discard();
  stdin.once('close', discard);
  try {
    for await (const chunk of input) if (await new Promise((resolve) => stdin.write(chunk, resolve))) return;
    stdin.end();
  } catch (error) {
    if (!stdin.destroyed) job.fault = job.fault || error;
    if (job.wake) job.wake();
  }
}
