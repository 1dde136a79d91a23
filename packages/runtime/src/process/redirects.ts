import { openSync, realpathSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { quietly } from '../quietly.ts';
import type { Refusal } from './launch.ts';
import type { FileRedirect, StageOptions } from './options.ts';

/** A file to open. Streams that hold the same object share one descriptor. */
export interface FileEndpoint {
  path: string | URL;
  flags: string;
  descriptor?: number;
}

/**
 * Where a stream leads: to one of our own descriptors, to a file, to `'ignore'`, or into a pipe. The pipes are
 * `'input'`, `'output'`, `'errors'`, `'forwarded'`, and `'link0'` and so on after each stage.
 */
export type Endpoint = number | string | FileEndpoint;

/** Where stdin, stdout and stderr lead. */
export type Wiring = [Endpoint, Endpoint, Endpoint];

/** Applies the redirects of a call or a stage to the streams that it would otherwise have. */
export function rewire(outer: Wiring, own: StageOptions, asked = own): Wiring {
  const ends: Wiring = [...outer] as Wiring;
  if (own.stderr === 'forward') ends[2] = 'forwarded';
  if (own.stdin) ends[0] = endpointOf('stdin', asked, { inherit: 0, stdin: ends[0] });
  if (own.stdout) ends[1] = endpointOf('stdout', asked, { inherit: 1, stdout: ends[1], stderr: ends[2] });
  if (own.stderr) {
    const named = { inherit: 2, forward: 'forwarded', stdout: ends[1], output: outer[1], stderr: ends[2] };
    ends[2] = endpointOf('stderr', asked, named);
  }
  return ends;
}

function endpointOf(
  stream: 'stdin' | 'stdout' | 'stderr',
  options: StageOptions,
  named: Record<string, Endpoint>,
): Endpoint {
  let { file } = options[stream] as FileRedirect;
  // Opened here, /dev/stdout would be our stream and not the program's.
  const name = file == null ? `${options[stream]}` : `${file}`.replace(/^\/dev\/(null|std\w+)$|[^]*/, '$1');
  if (name === 'ignore' || name === 'null') return 'ignore';
  if (name in named) return named[name] as Endpoint;
  if (file == null) throw new TypeError(`${stream} must be { file }, 'ignore', '${Object.keys(named).join("', '")}'`);
  // This process would open the file, with rights that the other user may not have.
  if (options.uid != null || options.gid != null) throw new TypeError('A redirect to a file cannot honour uid or gid');
  if (options.cwd) file = seenFrom(options.cwd, file);
  return { path: file, flags: stream === 'stdin' ? 'r' : (options[stream] as FileRedirect).append ? 'a' : 'w' };
}

/** A path as seen from a folder. `..` is left to the system, which follows links first. */
export function seenFrom(folder: string | URL | undefined, path: string | URL): string | URL {
  const isWhole = !folder || !path || typeof path === 'object' || isAbsolute(`${path}`);
  return isWhole ? path : `${quietly(() => realpathSync(folder)) || folder}/${path}`;
}

/** Opens the files of a stage in a shell's order, and stops at the first that fails. */
export function openFiles(ends: Wiring, held: Map<number, boolean>): Refusal | undefined {
  const open = (end: FileEndpoint) => held.set((end.descriptor = openSync(end.path, end.flags)), false);
  try {
    return void ends.forEach((end) => typeof end === 'object' && !end.descriptor && open(end));
  } catch (error) {
    const complaint = `${(error as Error).message}\n`.replace(/^\w+: (.*?), open '([^]*)'/, 'cannot open $2: $1');
    return { code: 2, complaint };
  }
}

/** What `spawn` takes for an endpoint. Of a FIFO, slot 0 takes the reading end and the others the writing end. */
export function stdioFor(end: Endpoint, fifo?: [number, number], slot?: number): number | 'ignore' | 'pipe' {
  if (fifo) return slot === 0 ? fifo[0] : fifo[1];
  return typeof end === 'number' || end === 'ignore' ? end : (end as FileEndpoint).descriptor || 'pipe';
}
