import { readSync } from 'node:fs';

const NEWLINE = 0x0a;
const PAUSE_MILLISECONDS = 20;

/** The next line of standard input, if there is one. It waits, and takes nothing beyond the line. */
export function readLine(): string | undefined {
  const bytes: number[] = [];
  for (let byte = readByte(); byte !== NEWLINE; byte = readByte()) {
    if (byte === undefined) return bytes.length > 0 ? Buffer.from(bytes).toString() : undefined;
    bytes.push(byte);
  }
  return Buffer.from(bytes).toString();
}

function readByte(): number | undefined {
  const buffer = Buffer.alloc(1);
  for (;;) {
    try {
      return readSync(0, buffer) === 0 ? undefined : buffer[0];
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows reports the end of a pipe as an error. Another program may have left the descriptor non-blocking.
      if (code === 'EOF') return undefined;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS);
    }
  }
}
