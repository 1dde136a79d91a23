import { isAscii } from 'node:buffer';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

/** A checksum of the rest, and how many modules the run that made it had loaded. */
const HEADER_BYTES = 8;
/** Entries for other builds and versions of Node, beyond which the oldest go. */
const MOST_ENTRIES = 8;

/**
 * Runs a CommonJS bundle whose first line names its build, and spares later runs the compiling of it.
 * Nothing here may stop a run: a cache that is missing, damaged or cannot be written only costs time.
 */
export function runWithCodeCache(bundle: string, env: NodeJS.ProcessEnv): unknown {
  const bytes = fs.readFileSync(bundle);
  // Decoding megabytes as UTF-8 takes a seventh of a small run.
  const source = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
  const path = attempt(() => entryFor(source, env));
  const entry = path === undefined ? undefined : attempt(() => readEntry(path));
  const script = new Script(`(function (module, exports, require, __dirname) {${source}\n})`, {
    filename: bundle,
    ...(entry && { cachedData: entry.data }),
  });

  const loaded = new Set<string>();
  const require = createRequire(bundle);
  const noting = Object.assign((name: string) => loaded.add(name) && require(name), require);
  // V8 keeps only the functions that have run. A run that needed more modules has gone further, as `--help` has not.
  process.once('exit', () => {
    const isStale = !entry || script.cachedDataRejected === true || loaded.size > entry.reach;
    if (path !== undefined && isStale) attempt(() => writeEntry(path, script.createCachedData(), loaded.size));
  });
  const module = { exports: {} };
  script.runInThisContext()(module, module.exports, noting, dirname(bundle));
  return module.exports;
}

function entryFor(source: string, env: NodeJS.ProcessEnv): string | undefined {
  const build = /^\/\/ Build (\w+)/.exec(source)?.[1];
  const isWanted = !env.NODE_DISABLE_COMPILE_CACHE && !env.NODE_V8_COVERAGE && !process.versions.bun;
  const base = isWanted ? cacheFolderOf(env) : '';
  return build && isAbsolute(base) ? join(base, 'debash', `${build}-${process.version}-${process.arch}.v8`) : undefined;
}

function cacheFolderOf({ XDG_CACHE_HOME, LOCALAPPDATA }: NodeJS.ProcessEnv): string {
  if (XDG_CACHE_HOME) return XDG_CACHE_HOME;
  if (process.platform === 'win32') return LOCALAPPDATA ?? '';
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** The data is code. V8 does not check it, so it must be whole, and nobody else's to write. */
function readEntry(path: string): { data: Buffer; reach: number } | undefined {
  const descriptor = fs.openSync(path, 'r');
  try {
    if (!isOwn(fs.fstatSync(descriptor))) return undefined;
    const bytes = fs.readFileSync(descriptor);
    if (bytes.readUInt32LE(0) !== crc32(bytes.subarray(4))) return undefined;
    return { reach: bytes.readUInt32LE(4), data: bytes.subarray(HEADER_BYTES) };
  } finally {
    fs.closeSync(descriptor);
  }
}

function writeEntry(path: string, data: Buffer, reach: number): void {
  const folder = dirname(path);
  // Under sudo the home folder may be another user's, who could not remove what is left there.
  if (!isOwn(fs.statSync(nearestExisting(folder)))) return;
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const bytes = Buffer.concat([Buffer.alloc(HEADER_BYTES), data]);
  bytes.writeUInt32LE(reach, 4);
  bytes.writeUInt32LE(crc32(bytes.subarray(4)), 0);
  const temporary = `${path}.${process.pid}.v8`;
  fs.writeFileSync(temporary, bytes, { mode: 0o600, flag: 'wx' });
  fs.renameSync(temporary, path);

  const entries = fs
    .readdirSync(folder)
    .filter((name) => name.endsWith('.v8'))
    .map((name) => ({ name, age: Date.now() - fs.statSync(join(folder, name)).mtimeMs }));
  for (const { name } of entries.sort((left, right) => left.age - right.age).slice(MOST_ENTRIES))
    fs.rmSync(join(folder, name), { force: true });
}

function nearestExisting(path: string): string {
  return fs.existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

/** Windows has no such owners and modes, and keeps the folder private itself. */
function isOwn({ uid, mode }: fs.Stats): boolean {
  return process.getuid === undefined || (uid === process.getuid() && (mode & 0o022) === 0);
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
