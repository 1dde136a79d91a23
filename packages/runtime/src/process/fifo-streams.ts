import { closeSync, readSync } from 'node:fs';
import { Socket } from 'node:net';
import { Readable, type Writable } from 'node:stream';
import { quietly } from '../quietly.ts';

/** Whether the event loop can be given a FIFO to watch. */
export function watchesFifos(): boolean {
  // macOS does not report the end of a FIFO. A worker, which has no `chdir`, would close again what a socket has closed.
  const isNode = !process.versions['bun'] && !process.versions['deno'];
  return process.platform === 'linux' && isNode && !Object(process.chdir).disabled;
}

/** The stream of what is written to a FIFO. It closes the descriptor. */
export function fifoReader(descriptor: number): Readable {
  if (watchesFifos()) return new Socket({ fd: descriptor, writable: false });
  const buffer = Buffer.allocUnsafe(1 << 16);
  let timer: NodeJS.Timeout | undefined;
  const poll = (delay: number): void => {
    const count = quietly(() => readSync(descriptor, buffer, 0, buffer.length, null));
    if (count === undefined) return void (timer = setTimeout(poll, delay, Math.min(delay * 2, 20)));
    const chunk = count > 0 ? Buffer.from(buffer.subarray(0, count)) : null;
    // Pushed at once, the data of a fast writer would keep timers from ever running.
    setImmediate(() => stream.push(chunk));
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

/** The stream that writes to a FIFO, where `watchesFifos`. It closes the descriptor. */
export function fifoWriter(descriptor: number): Writable {
  const socket = new Socket({ fd: descriptor, readable: false });
  // A pipe cannot be shut down as a socket can: only closing it ends the data.
  socket._final = (done) => done();
  return socket.once('finish', () => socket.destroy());
}
