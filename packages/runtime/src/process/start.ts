import { closeSync } from 'node:fs';
import { PassThrough, type Readable, type Writable } from 'node:stream';
import {
  channelReader,
  fifoWriter,
  isLinkChannel,
  openChannels,
  releaseWritingEnd,
  type JobChannel,
  type Plumbing,
} from './channels.ts';
import { fifoLostReader, tendFifos } from './fifo.ts';
import type { Job } from './job.ts';
import type { StageExit, StopReason } from './outcome.ts';
import { startStage, type StartContext, type StartedStage } from './start-stage.ts';
import { relayStream } from './streams.ts';
import type { ChannelName } from './wiring.ts';

/** A job whose programs are running. */
export interface RunningJob {
  stdin: Writable;
  readers: Map<ChannelName, Readable>;
  pids: (number | undefined)[];
  /** These never reject. */
  exits: Promise<StageExit>[];
  /** Resolves when every program has ended and our descriptors for them are closed. */
  ended: Promise<unknown>;
  stopped: StopReason | undefined;
  /** The first fault that was ours and not a program's. */
  fault: { error: unknown } | undefined;
  /** Signals the programs that still run, and tells whether there were any. */
  kill: (signal?: NodeJS.Signals | number) => boolean;
  /** Ends the last stage as a closed pipe would. Absent where its output is a real pipe, which does so itself. */
  cutOffOutput: (() => void) | undefined;
  stop: (reason: StopReason) => void;
  fail: (error: unknown) => void;
}

/** Starts every stage of a job, joined by pipes. */
export function startJob(job: Job, live: boolean, plumbing: Plumbing): RunningJob {
  const channels = openChannels(job, live, plumbing);
  const context: StartContext = { channels, opened: new Map(), fail: (error) => running.fail(error) };
  const stages = job.stages.map((stage) => startStage(stage, context));
  const exits = stages.map((stage, index) => {
    const link = channels.get(`link${index}`);
    const heard = job.stages[index]?.stderr === 'errors' || job.stages[index]?.stderr === 'forwarded';
    return link ? joinStages(stage, link, stages[index + 1], heard && !live, plumbing) : stage.exit;
  });
  const exited = Promise.all(exits);
  const readers = new Map<ChannelName, Readable>();
  const releases: unknown[] = [];
  channels.forEach((channel, name) => {
    if (name === 'input') return;
    releases.push(releaseWritingEnd(channel));
    if (!isLinkChannel(name)) readers.set(name, channelReader(channel, plumbing, exited));
  });
  const stopTending = tendFifos([...channels.values()].flatMap(({ fifo }) => fifo ?? []));
  const halt = () => {
    running.kill();
    for (const stream of [running.stdin, ...readers.values()]) stream.destroy();
  };
  const running: RunningJob = {
    stdin: jobInput(channels.get('input'), stages[0], live || job.hasInput),
    readers,
    pids: stages.map(({ child }) => child?.pid),
    exits,
    ended: Promise.all([exited, ...releases]).then(() => {
      stopTending();
      context.opened.forEach((descriptor) => closeSync(descriptor));
    }),
    stopped: undefined,
    fault: undefined,
    kill: (signal = job.killSignal) => stages.map(({ child }) => child?.kill(signal)).includes(true),
    cutOffOutput: channels.get('output')?.fifo ? undefined : () => sendSigpipe(stages[stages.length - 1]),
    stop(reason) {
      // As with `exec`, a timeout that finds only a background process holding the output is no failure.
      const anyRuns = stages.some(({ child }) => child?.exitCode === null && child.signalCode === null);
      if (reason !== 'timeout' || job.sync || anyRuns) running.stopped = running.stopped ?? reason;
      halt();
    },
    fail(error) {
      if (running.fault) return;
      running.fault = { error };
      halt();
    },
  };
  return running;
}

/** Stops a job on a timeout or an abort, until the returned function is called. */
export function superviseJob(running: RunningJob, timeout: number, signal: AbortSignal | undefined): () => void {
  const abort = () => running.stop('abort');
  const timer = timeout > 0 ? setTimeout(() => running.stop('timeout'), timeout) : undefined;
  signal?.addEventListener('abort', abort);
  return () => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  };
}

function joinStages(
  writer: StartedStage,
  link: JobChannel,
  reader: StartedStage | undefined,
  watchReader: boolean,
  plumbing: Plumbing,
): Promise<StageExit> {
  const { fifo } = link;
  if (fifo) {
    closeSync(fifo.read);
    if (!watchReader) return writer.exit;
    // While we hold the writing end the reader sees no end of data, so if it has gone, it left of its own accord.
    const exit = writer.exit.then((ending) => ({ ...ending, readerLeft: ending.code !== 0 && fifoLostReader(fifo) }));
    link.holds.push(exit);
    return exit;
  }
  let cutOff = false;
  relayStream(channelReader(link, plumbing, writer.exit), reader?.child?.stdin ?? undefined, () => {
    cutOff = true;
    sendSigpipe(writer);
  });
  return writer.exit.then((ending) => ({ ...ending, cutOff }));
}

function sendSigpipe(writer: StartedStage | undefined): void {
  if (process.platform !== 'win32') writer?.child?.kill('SIGPIPE');
}

function jobInput(channel: JobChannel | undefined, first: StartedStage | undefined, isUsed: boolean): Writable {
  const fifo = channel?.fifo;
  if (fifo) closeSync(fifo.read);
  if (fifo && !isUsed) closeSync(fifo.write);
  const stdin = fifo && isUsed ? fifoWriter(fifo) : (first?.child?.stdin ?? new PassThrough().resume());
  void first?.exit.then(() => stdin.destroy());
  return stdin.on('error', () => undefined);
}
