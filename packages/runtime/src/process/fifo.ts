import { spawnSync } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, readSync, rmdirSync, unlinkSync } from 'node:fs';

/** A real pipe. Node's own are sockets, which give no SIGPIPE and cannot be opened as /dev/stdin. */
export interface Fifo {
  read: number;
  write: number;
  /** On Linux, a descriptor that names the pipe without being either end of it. */
  anchor: number | undefined;
}

const LINUX_O_PATH = 0o10000000;

const MOST_SPARE_FIFOS = 12;

// Making a FIFO costs a process, so the anchors of used ones are kept. No child inherits them.
const spareFifoAnchors: number[] = [];

/** Gives a pipe for each entry, which says whether reading it may block; or fewer, where that cannot be done. */
export function makeFifos(blocking: readonly boolean[], folders: readonly string[]): Fifo[] {
  if (process.platform === 'win32' || folders.length === 0) return [];
  const reused: Fifo[] = [];
  while (reused.length < blocking.length && spareFifoAnchors.length > 0) {
    const fifo = reopenFifo(spareFifoAnchors.pop() as number, blocking[reused.length]);
    if (fifo) reused.push(fifo);
  }
  return reused.length === blocking.length ? reused : [...reused, ...newFifos(blocking.slice(reused.length), folders)];
}

/** Makes FIFOs ahead of their use, for any thread to keep. */
export function makeFifoAnchors(count: number, folders: readonly string[]): number[] {
  if (process.platform !== 'linux') return [];
  return newFifos(new Array<boolean>(count).fill(false), folders).flatMap(({ read, write, anchor }) => {
    closeSync(read);
    closeSync(write);
    return anchor ?? [];
  });
}

/** Keeps FIFOs for later jobs of this thread. */
export function keepFifoAnchors(anchors: readonly number[]): void {
  spareFifoAnchors.push(...anchors);
  for (const anchor of spareFifoAnchors.splice(MOST_SPARE_FIFOS)) closeSync(anchor);
}

/** Closes the FIFOs that this thread has kept. */
export function dropFifoAnchors(): void {
  for (const anchor of spareFifoAnchors.splice(0)) closeSync(anchor);
}

/**
 * Keeps opens of /dev/stdin and /dev/stdout from hanging, until the returned function is called. Unlike a shell's pipe,
 * a FIFO makes such an open wait for the other end, which may have gone; a brief visit to both ends releases it.
 */
export function tendFifos(fifos: readonly Fifo[]): () => void {
  const anchors = fifos.flatMap(({ anchor }) => anchor ?? []);
  let timer: NodeJS.Timeout | undefined;
  const visitAfter = (delay: number) => {
    timer = setTimeout(() => {
      for (const anchor of anchors) visitFifo(anchor, constants.O_RDWR);
      visitAfter(Math.min(delay * 2, 100));
    }, delay).unref();
  };
  if (anchors.length > 0) visitAfter(4);
  return () => {
    clearTimeout(timer);
    keepFifoAnchors(anchors);
  };
}

/** Whether every reader is known to have closed a pipe. */
export function fifoLostReader({ anchor }: Fifo): boolean {
  return anchor !== undefined && visitFifo(anchor, constants.O_WRONLY) === 'ENXIO';
}

function visitFifo(anchor: number, mode: number): string | undefined {
  try {
    closeSync(openSync(`/proc/self/fd/${anchor}`, mode | constants.O_NONBLOCK));
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code;
  }
}

// A FIFO that nothing holds open is as empty as a new one. One that a background process still holds is given up.
function reopenFifo(anchor: number, blocking: boolean | undefined): Fifo | undefined {
  const path = `/proc/self/fd/${anchor}`;
  const unwanted = [anchor];
  try {
    if (visitFifo(anchor, constants.O_WRONLY) !== 'ENXIO') return undefined;
    const probe = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    unwanted.push(probe);
    // With a writer, this finds data or throws EAGAIN.
    if (readSync(probe, Buffer.alloc(1), 0, 1, null) > 0) return undefined;
    const write = openSync(path, constants.O_WRONLY);
    unwanted.push(write);
    const read = openSync(path, constants.O_RDONLY | (blocking ? 0 : constants.O_NONBLOCK));
    unwanted.splice(0, unwanted.length, probe);
    return { read, write, anchor };
  } catch {
    return undefined;
  } finally {
    for (const descriptor of unwanted) closeSync(descriptor);
  }
}

function newFifos(blocking: readonly boolean[], folders: readonly string[]): Fifo[] {
  for (const parent of folders) {
    try {
      return makeFifosIn(mkdtempSync(`${parent}/debash-`), blocking);
    } catch {
      // The next folder may do, and the caller can manage without.
    }
  }
  return [];
}

// The names are gone before any program starts, so that even a killed process leaves nothing behind.
function makeFifosIn(folder: string, blocking: readonly boolean[]): Fifo[] {
  const paths = blocking.map((_, index) => `${folder}/${index}`);
  const unwanted: number[] = [];
  const open = (path: string, flags: number) => {
    const descriptor = openSync(path, flags);
    unwanted.push(descriptor);
    return descriptor;
  };
  try {
    const env = { PATH: `/usr/bin:/bin:${process.env['PATH'] ?? '/sbin'}` };
    if (spawnSync('mkfifo', paths, { stdio: 'ignore', env }).status !== 0) throw new Error('mkfifo failed');
    // Opening one end waits for the other, unless it is a reader that does not block.
    for (const path of paths) open(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const fifos = paths.map((path, index) => ({
      write: open(path, constants.O_WRONLY),
      read: open(path, constants.O_RDONLY | (blocking[index] ? 0 : constants.O_NONBLOCK)),
      anchor: process.platform === 'linux' ? open(path, LINUX_O_PATH) : undefined,
    }));
    unwanted.length = paths.length;
    return fifos;
  } finally {
    for (const descriptor of unwanted) closeSync(descriptor);
    for (const path of paths) removeQuietly(unlinkSync, path);
    removeQuietly(rmdirSync, folder);
  }
}

function removeQuietly(remove: (path: string) => void, path: string): void {
  try {
    remove(path);
  } catch {
    // It was never made.
  }
}
