import { spawnSync, type SpawnSyncOptions, type SpawnSyncReturns, type StdioOptions } from 'node:child_process';
import { closeSync, writeSync } from 'node:fs';
import { quietly } from '../quietly.ts';
import { canEnter, refusalOf, type Launch, type Refusal } from './launch.ts';
import { openMemoryFile } from './scratch.ts';

/** The kind of Buffer that the installed types of Node say `child_process` returns. */
export type OutputBuffer = Exclude<ReturnType<typeof spawnSync>['stdout'], string>;

/** What `spawnSync` returns in any encoding. */
export type AnySpawnResult = SpawnSyncReturns<string | OutputBuffer> & { error?: NodeJS.ErrnoException };

/** `spawnSync`, where a program that cannot start complains and has a status, as under a shell. */
export function launchSync(launch: Launch): AnySpawnResult {
  const { file, args, options } = launch;
  if (options.input != null) {
    const fed = withInputFile(launch);
    try {
      if (fed) return launchSync({ ...launch, options: { ...options, input: undefined, stdio: fed.stdio } });
    } finally {
      if (fed) closeSync(fed.source);
    }
  }
  const result: AnySpawnResult = spawnSync(file, args, options);
  const { code, errno } = result.error || ({} as NodeJS.ErrnoException);
  // While a shell started, input went into the pipe whether or not anything read it.
  if (code === 'EPIPE') delete result.error;
  // A script with no `#!` line is one for /bin/sh, which only some C libraries know. -8 is ENOEXEC.
  if (errno === -8) return launchSync({ ...launch, file: '/bin/sh', args: ['-c', 'exec "$0" "$@"', file, ...args] });
  // A bad `cwd` would have stopped the shell too.
  if (options.cwd && code && !canEnter(options.cwd)) return result;
  const refusal = code && refusalOf(launch, code);
  return refusal ? refusedResult(options, refusal) : result;
}

/** The result of a program that did not start. */
export function refusedResult({ stdio, encoding }: SpawnSyncOptions, { code, complaint }: Refusal): AnySpawnResult {
  const [, out, errors] = Array.isArray(stdio) ? stdio : [stdio, stdio, stdio];
  quietly(() => writeSync(errors === 'inherit' ? 2 : Object(errors).fd || errors, complaint));
  const decode = (bytes: Buffer) => (encoding && encoding !== 'buffer' ? bytes.toString(encoding) : bytes);
  const read = (slot: unknown, text: string) => (!slot || slot === 'pipe' ? decode(Buffer.from(text)) : null);
  const [stdout, stderr] = [read(out, ''), read(errors, complaint)];
  return { status: code, signal: null, output: [null, stdout, stderr], pid: 0, stdout, stderr } as AnySpawnResult;
}

// Node's pipes are sockets, which Linux cannot open as /dev/stdin. It can open a file, but some tools then print otherwise.
function withInputFile({ words, options }: Launch): { stdio: StdioOptions; source: number } | undefined {
  const [stdin, ...others] = Array.isArray(options.stdio) ? options.stdio : Array(3).fill(options.stdio);
  const looksAtIt = /\b(?:wc|gzip|pigz|zstd|tail)\b(?!.*\/dev\/stdin)/.test(words.join(' '));
  // Deno's `spawnSync` cannot pass on a descriptor as stdin.
  if (looksAtIt || process.versions['deno'] || (stdin != null && stdin !== 'pipe')) return undefined;
  const source = openMemoryFile(options.input as Buffer, options.encoding as BufferEncoding);
  return source === undefined ? undefined : { stdio: [source, ...others], source };
}
