import {
  chmod,
  chmodSync,
  mkdir,
  mkdirSync,
  readlink,
  readlinkSync,
  symlink,
  symlinkSync,
  unlink,
  unlinkSync,
  type BigIntStats,
} from 'node:fs';
import { copyingContent } from './copy-content.ts';
import { folderName } from './names.ts';
import { noteFailure, type FileOptions } from './complaints.ts';
import { forEachSource } from './destination.ts';
import { entriesOf, isSameFile, linkStats, targetStats, type EntryPath } from './entries.ts';
import { fileOperand, type Paths } from './operands.ts';
import { realTool } from './real-tool.ts';
import { doFileWork, doFileWorkSync, fileCall, ifPossible, refusalAmong, type FileWork } from './work.ts';

/** Options of `copyFiles`. */
export interface CopyOptions extends FileOptions {
  /** Copies folders too, and links as links. */
  recursive?: boolean | undefined;
  /** Replaces a file that cannot be opened. */
  force?: boolean | undefined;
}

/** Does what `cp` does: into the destination if that is a folder, and keeping the mode of a file that it overwrites. */
export function copyFiles(sources: Paths, destination: string, options: CopyOptions = {}): Promise<void> {
  return doFileWork(copyingFiles(sources, destination, options));
}

/** The synchronous twin of `copyFiles`. */
export function copyFilesSync(sources: Paths, destination: string, options: CopyOptions = {}): void {
  doFileWorkSync(copyingFiles(sources, destination, options));
}

function copyingFiles(sources: Paths, destination: string, options: CopyOptions): FileWork {
  const copied = new Map<string, BigIntStats>();
  return forEachSource('cp', sources, destination, options, function* ({ path }, target, complaints) {
    const stats = yield* options.recursive ? linkStats(path) : targetStats(path);
    if (stats.isDirectory() && !options.recursive) return 'Is a directory';
    if (isSameFile(stats, copied.get(target))) return undefined;
    if (copied.has(target) && !stats.isDirectory()) return 'will not overwrite a file that was just copied';
    // Only `cp` knows how far it gets with copying a folder into itself.
    const isIntoItself = stats.isDirectory() && (yield* liesWithin(folderName(target), stats));
    const complaint = yield* isIntoItself
      ? realTool('cp', options.force ? '-Rf' : '-R', '--', path, fileOperand(destination, options).path)
      : copyingEntry(path, target, options, complaints);
    if (complaint === undefined) copied.set(target, stats);
    return complaint;
  });
}

function* copyingEntry(
  source: EntryPath,
  target: EntryPath,
  options: CopyOptions,
  complaints: string[],
): FileWork<string | undefined> {
  const stats = yield* options.recursive ? linkStats(source) : targetStats(source);
  const entry = yield* ifPossible(linkStats(target));
  const isContent = stats.isFile() || !options.recursive;
  const replaced = entry && entry.isSymbolicLink() && isContent ? yield* ifPossible(targetStats(target)) : entry;
  if (replaced !== undefined) {
    const referent = stats.isSymbolicLink() ? yield* ifPossible(targetStats(source)) : undefined;
    if (isSameFile(replaced, stats) || isSameFile(replaced, referent))
      return 'source and destination are the same file';
    if (replaced.isDirectory() !== stats.isDirectory())
      return 'cannot overwrite a folder with a file, or a file with a folder';
  }

  if (stats.isDirectory())
    yield* copyingFolder(source, target, entry ? undefined : Number(stats.mode), options, complaints);
  else if (isContent) {
    const isDangling =
      entry !== undefined && (yield* refusalAmong(['ENOENT', 'ELOOP'], targetStats(target))) === 'ENOENT';
    if (isDangling) return 'will not write through a dangling link';
    yield* copyingContent(source, target, Number(stats.size), {
      mode: Number(stats.mode) & 0o777,
      force: options.force === true && entry !== undefined,
    });
  } else if (stats.isSymbolicLink()) {
    const text = yield* fileCall<Buffer>(readlinkSync, readlink, source, 'buffer');
    if (entry !== undefined) yield* fileCall(unlinkSync, unlink, target);
    yield* fileCall(symlinkSync, symlink, text, target);
  } else {
    // Node cannot make a FIFO, a socket or a device.
    return yield* realTool('cp', options.force ? '-Rf' : '-R', '--', source, target);
  }
  return undefined;
}

/** `mode` is given if the folder has to be made. */
function* copyingFolder(
  source: EntryPath,
  target: EntryPath,
  mode: number | undefined,
  options: CopyOptions,
  complaints: string[],
): FileWork {
  // A read-only folder has to be writable until it is filled.
  const lent = mode === undefined ? 0 : ~mode & 0o700;
  if (mode !== undefined) yield* fileCall(mkdirSync, mkdir, target, (mode & 0o1777) | lent);
  try {
    for (const under of yield* entriesOf(source)) {
      yield* noteFailure(complaints, under(source), copyingEntry(under(source), under(target), options, complaints));
    }
  } finally {
    if (lent !== 0)
      yield* fileCall(chmodSync, chmod, target, Number((yield* targetStats(target)).mode) & 0o7777 & ~lent);
  }
}

function* liesWithin(path: string, folder: BigIntStats): FileWork<boolean> {
  let previous: BigIntStats | undefined;
  for (let above = path; ; above += '/..') {
    const stats: BigIntStats | undefined = yield* ifPossible(targetStats(above));
    if (stats === undefined || isSameFile(stats, previous)) return false;
    if (isSameFile(stats, folder)) return true;
    previous = stats;
  }
}
