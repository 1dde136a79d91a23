import { closeSync, write } from 'node:fs';
import { Socket } from 'node:net';
import { Readable, type Writable } from 'node:stream';
import { openScratchFile } from './descriptors.ts';
import { makeFifos, type Fifo } from './fifo.ts';
import { opensInputByName, type Job } from './job.ts';
import { mergeReadables, pollDescriptor } from './streams.ts';
import { isChannel, type ChannelName } from './wiring.ts';

/** What the place where a job runs has to offer. */
export interface Plumbing {
  /** Where temporary files may go. With none, all data passes through Node's own pipes. */
  folders: readonly string[];
  /** Whether the event loop can be given a FIFO to watch. */
  watchesFifos: boolean;
}

/** A pipe of a job. It is a FIFO, or else a temporary file, or else a set of Node's own pipes. */
export interface JobChannel {
  fifo: Fifo | undefined;
  /** What writers are given, unless each gets a pipe from Node. */
  descriptor: number | undefined;
  /** Those pipes. */
  sources: Readable[];
  /** What must finish before we close our copy of the writing end. */
  holds: Promise<unknown>[];
}

/** Makes the pipes of a job. A FIFO costs a process, so a lone program whose output is captured does without. */
export function openChannels(job: Job, live: boolean, plumbing: Plumbing): Map<ChannelName, JobChannel> {
  const { stages } = job;
  const names = [...new Set(stages.flatMap(({ stdin, stdout, stderr }) => [stdin, stdout, stderr]).filter(isChannel))];
  const isMerged = (name: ChannelName) => stages.some(({ stdout, stderr }) => stdout === name && stderr === name);
  const endsAreFifos = plumbing.watchesFifos && (live || stages.length > 1 || stages.some(opensInputByName));
  const real = names.filter((name) => isLinkChannel(name) || isMerged(name) || endsAreFifos);
  const fifos = makeFifos(
    real.map((name) => name === 'input' || isLinkChannel(name)),
    plumbing.folders,
  );
  return new Map(
    names.map((name) => {
      const fifo = fifos[real.indexOf(name)];
      // A file keeps the order of two streams, but cannot hold back a writer that has no end.
      const needsFile = isMerged(name) && !isLinkChannel(name) && !live;
      const descriptor = fifo?.write ?? (needsFile ? openScratchFile(plumbing.folders) : undefined);
      return [name, { fifo, descriptor, sources: [], holds: [] }];
    }),
  );
}

/** Whether a pipe lies between two stages. */
export function isLinkChannel(name: ChannelName): boolean {
  return name.startsWith('link');
}

/** Sends a complaint down a pipe, in the place of the program that did not start. */
export function complainDown(channel: JobChannel, complaint: Promise<string>): void {
  const { descriptor } = channel;
  if (descriptor === undefined) {
    const source = new Readable({ read: () => undefined });
    void complaint.then((text) => [text, null].forEach((chunk) => source.push(chunk)));
    channel.sources.push(source);
  } else {
    // The pipe may be full, and this thread is the one that empties it.
    channel.holds.push(complaint.then((text) => new Promise((done) => write(descriptor, text, done))));
  }
}

/** Gives up our copy of a FIFO's writing end, so that its reader can see the end of the data. */
export function releaseWritingEnd({ fifo, holds }: JobChannel): Promise<void> | undefined {
  if (fifo && holds.length > 0) return Promise.all(holds).then(() => closeSync(fifo.write));
  if (fifo) closeSync(fifo.write);
  return undefined;
}

/** The stream of what is written to a pipe, once all its writers have been started. */
export function channelReader(channel: JobChannel, plumbing: Plumbing, exited: Promise<unknown>): Readable {
  const { fifo, descriptor, sources, holds } = channel;
  if (fifo) return plumbing.watchesFifos ? new Socket({ fd: fifo.read, writable: false }) : pollDescriptor(fifo.read);
  if (descriptor === undefined) return sources.length === 1 && sources[0] ? sources[0] : mergeReadables(sources);
  let complete = false;
  void Promise.all([exited, ...holds]).then(() => (complete = true));
  return pollDescriptor(descriptor, () => complete);
}

/** The stream that writes to a FIFO. */
export function fifoWriter(fifo: Fifo): Writable {
  const socket = new Socket({ fd: fifo.write, readable: false });
  // A pipe cannot be shut down as a socket can: only closing it ends the data.
  socket._final = (done) => done();
  return socket.once('finish', () => socket.destroy());
}
