import { spawnSync } from 'node:child_process';
import { closeSync, fstatSync, readSync, writeSync } from 'node:fs';
import {
  complainTo,
  openRedirects,
  openScratchFile,
  refusalOrThrow,
  scratchFolders,
  stdioFor,
  type OpenRedirects,
} from './descriptors.ts';
import { inputBytes, isWholeInput, opensInputByName, type Job, type JobStage, type RunRequest } from './job.ts';
import {
  concludeCall,
  prepareCall,
  type CallResults,
  type JobOutcome,
  type StageExit,
  type StopReason,
} from './outcome.ts';
import { spawnOrInterpret, type Refusal } from './program.ts';
import { isChannel, type Endpoint } from './wiring.ts';

type WrittenBytes = [Endpoint, Buffer | null | undefined];

/** Runs a call of one program on this thread. */
export function callOneSync<Output>(request: RunRequest): CallResults<Output> {
  const call = prepareCall(request, true);
  const { input } = request.options;
  return concludeCall(call, runOneSync(call.job, inputBytes(isWholeInput(input) ? input : undefined)));
}

function runOneSync(job: Job, input: Buffer): JobOutcome {
  const stage = job.stages[0] as JobStage;
  const opened: OpenRedirects = new Map();
  const refuse = ({ code, complaint }: Refusal, endpoint: Endpoint) => {
    complainTo(stdioFor(endpoint, opened), complaint);
    return oneOutcome({ code, signal: null, pid: undefined }, [[endpoint, Buffer.from(complaint)]]);
  };
  try {
    const unopened = openRedirects(stage, opened);
    return unopened ? refuse(unopened, stage.complaints) : spawnStageSync(job, stage, opened, input);
  } catch (error) {
    return refuse(refusalOrThrow(stage, error), stage.stderr);
  } finally {
    opened.forEach((descriptor) => closeSync(descriptor));
  }
}

function spawnStageSync(job: Job, stage: JobStage, opened: OpenRedirects, input: Buffer): JobOutcome {
  const { timeout, killSignal, maxBuffer } = job;
  const scratchIf = (needed: boolean) => (needed ? openScratchFile(scratchFolders()) : undefined);
  // spawnSync cannot put one pipe in two slots, and two pipes would lose the order of the writes.
  const merged = scratchIf(isChannel(stage.stdout) && stage.stdout === stage.stderr);
  const source = scratchIf(stage.stdin === 'input' && opensInputByName(stage));
  try {
    for (let done = 0; source !== undefined && done < input.length;)
      done += writeSync(source, input, done, undefined, done);
    const stdio = [
      source ?? stdioFor(stage.stdin, opened),
      merged ?? stdioFor(stage.stdout, opened),
      merged ?? stdioFor(stage.stderr, opened),
    ];
    const piped = stdio[0] === 'pipe' && input.length > 0 ? { input } : {};
    const result = spawnOrInterpret(stage, (file, args) => {
      const ran = spawnSync(file, args, { ...stage.spawnOptions, ...piped, stdio, timeout, killSignal, maxBuffer });
      if (ran.error && !ran.pid) throw ran.error;
      return ran;
    });
    const stdout = merged === undefined ? result.stdout : readScratchFile(merged, maxBuffer + 1);
    const reason = (result.error as NodeJS.ErrnoException | undefined)?.code;
    const overflowed = reason === 'ENOBUFS' || stdout?.length > maxBuffer;
    return oneOutcome(
      { code: result.status, signal: result.signal, pid: result.pid },
      [
        [stage.stdout, stdout],
        [stage.stderr, result.stderr],
      ],
      reason === 'ETIMEDOUT' ? 'timeout' : overflowed ? 'stdout' : undefined,
    );
  } finally {
    for (const descriptor of [merged, source]) if (descriptor !== undefined) closeSync(descriptor);
  }
}

function readScratchFile(descriptor: number, limit: number): Buffer {
  const bytes = Buffer.alloc(Math.min(fstatSync(descriptor).size, Math.floor(limit)));
  return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, 0));
}

function oneOutcome(exit: StageExit, written: WrittenBytes[], stopped?: StopReason): JobOutcome {
  const sentTo = (...channels: Endpoint[]) => {
    const parts = written.flatMap(([endpoint, bytes]) => (bytes && channels.includes(endpoint) ? [bytes] : []));
    return parts.length === 1 && parts[0] ? parts[0] : Buffer.concat(parts);
  };
  return {
    exits: [exit],
    output: sentTo('output'),
    errors: sentTo('errors', 'forwarded'),
    forwarded: sentTo('forwarded'),
    stopped,
  };
}
