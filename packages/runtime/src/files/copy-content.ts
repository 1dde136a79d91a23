import { close, closeSync, open, openSync, unlink, unlinkSync, write, writeSync } from 'node:fs';
import { readingBlock } from './read-text.ts';
import type { EntryPath } from './entries.ts';
import { fileCall, ifPossible, type FileWork } from './work.ts';

/** How the file that is written comes to be. */
export interface CopyTarget {
  /** For a file that has to be made. The umask applies. */
  mode: number;
  /** A file that cannot be opened is removed and made anew. */
  force: boolean;
}

/** Copies bytes. `fs.copyFile` would give an existing file the source's mode, and would ignore the umask. */
export function* copyingContent(
  source: EntryPath,
  target: EntryPath,
  size: number,
  { mode, force }: CopyTarget,
): FileWork {
  const input = yield* fileCall<number>(openSync, open, source, 'r');
  try {
    const opening = () => fileCall<number>(openSync, open, target, 'w', mode);
    let output = force ? yield* ifPossible(opening()) : yield* opening();
    if (output === undefined) {
      yield* ifPossible(fileCall(unlinkSync, unlink, target));
      output = yield* opening();
    }
    try {
      yield* pouring(input, output, Math.min(Math.max(size, 4096), 1024 * 1024));
    } finally {
      yield* fileCall(closeSync, close, output);
    }
  } finally {
    yield* fileCall(closeSync, close, input);
  }
}

function* pouring(input: number, output: number, blockSize: number): FileWork {
  for (;;) {
    let block = yield* readingBlock(input, blockSize, null);
    if (block.length === 0) return;
    while (block.length > 0) block = block.subarray(yield* fileCall<number>(writeSync, write, output, block));
  }
}
