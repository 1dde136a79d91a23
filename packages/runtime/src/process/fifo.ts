import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, readSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { quietly } from '../quietly.ts';

/** The reading and the writing end of real pipes, by name. Node's own give no SIGPIPE, and do not open as /dev/stdin. */
export type Fifos = Map<string, [number, number]>;

/** Makes a FIFO for each name, and has `open` take it before its path goes. Where none can be made, it does nothing. */
function makeFifos(names: readonly string[], open: (path: string, name: string) => unknown): void {
  if (names.length === 0 || process.platform === 'win32') return;
  const env = { PATH: `/usr/bin:/bin:${process.env['PATH'] || '/sbin'}` };
  const pathsIn = (folder: string) => names.map((name) => `${folder}/debash-${process.pid}-${Math.random()}-${name}`);
  const make = (paths: string[]) => spawnSync('mkfifo', ['-m', '600', ...paths], { stdio: 'ignore', env }).status === 0;
  const paths = [tmpdir(), '/tmp', '/dev/shm'].map(pathsIn).find(make) || [];
  paths.forEach((path, at) => quietly(() => open(path, names[at] as string)));
  paths.forEach((path) => unlinkSync(path));
}

/** Opens both ends of a FIFO. An end that is ours, and not a program's, never blocks. */
function openFifo(path: string, name: string): [number, number] {
  // Opening one end waits for the other, unless it is a reader that does not block.
  const first = openSync(path, constants.O_NONBLOCK);
  const write = openSync(path, constants.O_WRONLY | (name === 'input' ? constants.O_NONBLOCK : 0));
  const read = openSync(path, /^(?:input|link)/.test(name) ? 'r' : constants.O_NONBLOCK);
  closeSync(first);
  return [read, write];
}

/** Makes the pipes between stages. */
export function openLinks(count: number): Fifos {
  const fifos: Fifos = new Map();
  const names = Array.from({ length: count }, (_, index) => `link${index}`);
  makeFifos(names, (path, name) => fifos.set(name, openFifo(path, name)));
  return fifos;
}

const spareLinks: [number, number][] = [];

/** Like `openLinks`, but makes some for later calls too, since `mkfifo` costs as much for one as for several. */
export function takeLinks(count: number): Fifos {
  if (spareLinks.length < count) spareLinks.push(...openLinks(count + 8).values());
  return new Map(spareLinks.splice(0, count).map((ends, index): [string, [number, number]] => [`link${index}`, ends]));
}

// Making a FIFO costs a process. On Linux some are kept, as descriptors that name them without being either end.
const keptFifos: string[] = [];

/** Opens a FIFO for each name, and makes only those that it lacks. */
export function reuseFifos(names: readonly string[]): Fifos {
  const fifos: Fifos = new Map();
  for (const path of keptFifos) {
    const name = names[fifos.size];
    if (name && isIdleFifo(path)) fifos.set(name, openFifo(path, name));
  }
  makeFifos(names.slice(fifos.size), (path, name) => {
    fifos.set(name, openFifo(path, name));
    const O_PATH = 0o10000000;
    if (process.platform === 'linux' && keptFifos.length < 12)
      keptFifos.push(`/proc/self/fd/${openSync(path, O_PATH)}`);
  });
  return fifos;
}

// A background process of an earlier call may still hold it: as a reader that lets a writer in, or as a writer.
function isIdleFifo(path: string): boolean {
  const writer = quietly(() => openSync(path, constants.O_WRONLY | constants.O_NONBLOCK));
  const end = writer || quietly(() => openSync(path, constants.O_NONBLOCK));
  const isIdle = !writer && quietly(() => readSync(end as number, Buffer.alloc(1), 0, 1, null)) === 0;
  if (end) closeSync(end);
  return isIdle;
}
