import { closeSync, fstatSync, openSync, promises, readFileSync, readSync } from 'node:fs';

/** A file's bytes, or none if it cannot be read. */
export function readOrEmptySync(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    return Buffer.alloc(0);
  }
}

/** A file's bytes, or none if it cannot be read. */
export function readOrEmpty(file: string): Promise<Buffer> {
  return promises.readFile(file).catch((error: NodeJS.ErrnoException) => {
    if (!error.syscall) throw error;
    return Buffer.alloc(0);
  });
}

/** `head -n COUNT FILE`, which reads no more of the file than it needs. */
export function readFirstLines(file: string, count: number): Buffer {
  const [descriptor, block, kept] = [openSync(file, 'r'), Buffer.alloc(65536), [] as string[]];
  try {
    for (let size = 1, wanted = count; size > 0 && wanted > 0;) {
      size = readSync(descriptor, block, 0, block.length, null);
      const pieces = block.toString('latin1', 0, size).split(/(?<=\n)/);
      kept.push(pieces.slice(0, wanted).join(''));
      wanted -= pieces.filter((piece) => piece.endsWith('\n')).length;
    }
    return Buffer.from(kept.join(''), 'latin1');
  } finally {
    closeSync(descriptor);
  }
}

/** `tail -n COUNT FILE`, which reads no more of the file than it needs. */
export function readLastLines(file: string, count: number): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    for (let length = 65536, { size } = fstatSync(descriptor); ; length *= 4) {
      // Pipes and the files of /proc claim a small size, so they are read to their real end.
      let bytes = length >= size ? readFileSync(descriptor) : Buffer.alloc(length);
      if (length < size) bytes = bytes.subarray(0, readSync(descriptor, bytes, 0, length, size - length));
      let start = bytes.length;
      for (let left = count; left > 0 && start > 0; left--) start = bytes.subarray(0, start - 1).lastIndexOf(10) + 1;
      if (length >= size || start > 0) return bytes.subarray(start);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** What `read` gives for each of the files. They are read in turn, so that no number of them is too many to open. */
export async function readInTurn<Content>(
  files: readonly string[],
  read: (file: string) => Promise<Content>,
): Promise<Content[]> {
  const contents: Content[] = [];
  for (const file of files) contents.push(await read(file));
  return contents;
}
