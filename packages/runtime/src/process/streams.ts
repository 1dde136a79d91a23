import { closeSync, readSync } from 'node:fs';
import { PassThrough, Readable, type Writable } from 'node:stream';

/** Joins streams in the order that their data arrives. Destroying the result destroys them all. */
export function mergeReadables(sources: readonly Readable[]): Readable {
  const merged = new PassThrough().setMaxListeners(0);
  let open = sources.length;
  if (open === 0) merged.end();
  for (const source of sources) {
    source.on('error', (error) => merged.destroy(error)).pipe(merged, { end: false });
    source.once('close', () => --open === 0 && merged.end());
    merged.once('close', () => source.destroy());
  }
  return merged;
}

/** Carries data between two programs where no real pipe can, and calls `cutOff` where one would send SIGPIPE. */
export function relayStream(source: Readable, target: Writable | undefined, cutOff: () => void): void {
  source.on('data', (chunk: Buffer) => {
    if (!target?.writable) {
      cutOff();
      source.destroy();
    } else if (!target.write(chunk)) source.pause();
  });
  source.on('error', () => undefined).once('close', () => target?.end());
  target?.on('drain', () => source.resume()).once('close', () => source.resume());
}

/**
 * Reads a descriptor that the event loop cannot watch, and closes it: a FIFO that does not block, or, given
 * `isComplete`, a file that is still growing.
 */
export function pollDescriptor(descriptor: number, isComplete?: () => boolean): Readable {
  const buffer = Buffer.allocUnsafe(65536);
  let position = 0;
  let timer: NodeJS.Timeout | undefined;
  const poll = (delay: number): void => {
    try {
      const count = readSync(descriptor, buffer, 0, buffer.length, isComplete ? position : null);
      position += count;
      if (count > 0 || !isComplete || isComplete()) {
        // Pushed at once, the data of a fast writer would keep timers from ever running.
        const chunk = count > 0 ? Buffer.from(buffer.subarray(0, count)) : null;
        return void setImmediate(() => stream.push(chunk));
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return void stream.destroy(error as Error);
    }
    timer = setTimeout(poll, delay, Math.min(delay * 2, 20));
  };
  const stream: Readable = new Readable({
    read: () => poll(1),
    destroy(error, done) {
      clearTimeout(timer);
      closeSync(descriptor);
      done(error);
    },
  });
  return stream;
}
