import { openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { quietly } from '../quietly.ts';

/** Opens a file in memory that has this content and no name. Only Linux has a place for one. */
export function openMemoryFile(content: string | Buffer, encoding: BufferEncoding): number | undefined {
  const path = `/dev/shm/debash-${process.pid}-${Math.random()}`;
  const write = () => writeFileSync(path, content, { encoding, flag: 'wx', mode: 0o600 });
  const descriptor = quietly(() => (write(), openSync(path, 'r')));
  quietly(() => unlinkSync(path));
  return descriptor;
}

/** Opens an empty temporary file for writing and for reading, and takes its name away. */
export function openScratchFile(): [number, number] | undefined {
  const path = `${tmpdir()}/debash-${process.pid}-${Math.random()}`;
  // It is read-only by name, since to open it again as /dev/stderr would empty it.
  const ends = quietly(() => [openSync(path, 'wx', 0o400), openSync(path, 'r')].reverse());
  if (ends) unlinkSync(path);
  return ends as [number, number] | undefined;
}
