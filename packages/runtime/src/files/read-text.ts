import {
  close,
  closeSync,
  fstat,
  fstatSync,
  open,
  openSync,
  read,
  readFile,
  readFileSync,
  readSync,
  type Stats,
} from 'node:fs';
import type { FileOptions } from './complaints.ts';
import { forEachOperand } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, type FileWork } from './work.ts';

/** Options of `readText` and `readBytes`. */
export interface ReadOptions extends FileOptions {
  /** The exit status of the error for a file that cannot be read; 1 by default. */
  status?: number | undefined;
  /** Reads only this many lines from the start. */
  first?: number | undefined;
  /** Reads only this many lines from the end. */
  last?: number | undefined;
}

const READ_BLOCK_SIZE = 64 * 1024;

/** A file's text. With `check: false`, a file that cannot be read is empty. */
export async function readText(file: string, options: ReadOptions = {}): Promise<string> {
  return (await readBytes(file, options)).toString();
}

/** The synchronous twin of `readText`. */
export function readTextSync(file: string, options: ReadOptions = {}): string {
  return readBytesSync(file, options).toString();
}

/** A file's bytes. With `check: false`, a file that cannot be read is empty. */
export function readBytes(file: string, options: ReadOptions = {}): Promise<Buffer> {
  return doFileWork(readingBytes(file, options));
}

/** The synchronous twin of `readBytes`. */
export function readBytesSync(file: string, options: ReadOptions = {}): Buffer {
  return doFileWorkSync(readingBytes(file, options));
}

function* readingBytes(file: string, options: ReadOptions): FileWork<Buffer> {
  let bytes: Buffer = Buffer.alloc(0);
  yield* forEachOperand('read', [file], options, function* ({ path }) {
    bytes = yield* readingPart(path, options);
  });
  return bytes;
}

function* readingPart(path: string, { first = -1, last = -1 }: ReadOptions): FileWork<Buffer> {
  if (!(first >= 0 || last >= 0)) return yield* fileCall<Buffer>(readFileSync, readFile, path);
  const descriptor = yield* fileCall<number>(openSync, open, path, 'r');
  try {
    return yield* first >= 0 ? readingFirstLines(descriptor, first) : readingLastLines(descriptor, last);
  } finally {
    yield* fileCall(closeSync, close, descriptor);
  }
}

function* readingFirstLines(descriptor: number, count: number): FileWork<Buffer> {
  const blocks: Buffer[] = [];
  for (let wanted = count; wanted > 0;) {
    const block = yield* readingBlock(descriptor, READ_BLOCK_SIZE, null);
    if (block.length === 0) break;
    let end = 0;
    while (wanted > 0 && end < block.length) {
      const newline = block.indexOf('\n', end);
      end = newline < 0 ? block.length : newline + 1;
      if (newline >= 0) wanted--;
    }
    blocks.push(block.subarray(0, end));
  }
  return Buffer.concat(blocks);
}

function* readingLastLines(descriptor: number, count: number): FileWork<Buffer> {
  const { size } = yield* fileCall<Stats>(fstatSync, fstat, descriptor);
  for (let length = READ_BLOCK_SIZE; ; length *= 4) {
    // Pipes and the files of /proc claim a small size, so they are read to their real end.
    const isWhole = length >= size;
    const bytes = yield* isWhole
      ? readingFirstLines(descriptor, Infinity)
      : readingBlock(descriptor, length, size - length);
    let start = bytes.length;
    for (let found = 0; found < count && start > 0; found++) start = bytes.subarray(0, start - 1).lastIndexOf('\n') + 1;
    if (isWhole || start > 0) return bytes.subarray(start);
  }
}

/** Up to `length` bytes, from a position or from where the last read ended. */
export function* readingBlock(descriptor: number, length: number, position: number | null): FileWork<Buffer> {
  const block = Buffer.allocUnsafe(length);
  return block.subarray(0, yield* fileCall<number>(readSync, read, descriptor, block, 0, length, position));
}
