import { realpath, realpathSync, rmdir, rmdirSync, unlink, unlinkSync, type BigIntStats } from 'node:fs';
import { sep } from 'node:path';
import { noteFailure, type FileOptions } from './complaints.ts';
import { entriesOf, isSameFile, linkStats, targetStats, type EntryPath } from './entries.ts';
import { forEachOperand, type Paths } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, ifPossible, systemCode, type FileWork } from './work.ts';

/** Options of `removeFiles`. */
export interface RemoveOptions extends FileOptions {
  recursive?: boolean | undefined;
  /** A file that is missing is no failure. */
  force?: boolean | undefined;
}

/** Does what `rm` does. Unlike `fs.rm`, it refuses `/`, `.` and `..`, and goes on after a failure. */
export function removeFiles(paths: Paths, options: RemoveOptions = {}): Promise<void> {
  return doFileWork(removingFiles(paths, options));
}

/** The synchronous twin of `removeFiles`. */
export function removeFilesSync(paths: Paths, options: RemoveOptions = {}): void {
  doFileWorkSync(removingFiles(paths, options));
}

/** Why `rm -r` leaves a folder alone, if it does. The root is known by its inode, since many paths lead there. */
export function refusalToRemove(
  name: string,
  folder: Pick<BigIntStats, 'dev' | 'ino'>,
  root: Pick<BigIntStats, 'dev' | 'ino'>,
): string | undefined {
  const last = name.split(sep).join('/').split('/').filter(Boolean).pop();
  if (last === '.' || last === '..') return "refusing to remove '.' or '..'";
  return last === undefined || isSameFile(folder, root) ? "refusing to remove '/'" : undefined;
}

function removingFiles(paths: Paths, options: RemoveOptions): FileWork {
  function* removing(path: EntryPath, name: string | undefined, complaints: string[]): FileWork<string | undefined> {
    try {
      const stats = yield* ifPossible(linkStats(path));
      if (!stats || !stats.isDirectory()) return yield* fileCall<undefined>(unlinkSync, unlink, path);
      if (!options.recursive) return 'Is a directory';
      const refusal = name === undefined ? undefined : refusalToRemove(name, stats, yield* targetStats('/'));
      if (refusal !== undefined) return refusal;
      // An operand may lead through a link or a folder that is about to go.
      const folder =
        name === undefined ? path : yield* fileCall<Buffer>(realpathSync.native, realpath.native, path, 'buffer');
      // A folder that cannot be read can still be removed if it is empty.
      for (const under of (yield* ifPossible(entriesOf(folder))) || []) {
        yield* noteFailure(complaints, under(path), removing(under(folder), undefined, complaints));
      }
      return yield* fileCall<undefined>(rmdirSync, rmdir, path);
    } catch (error) {
      if (options.force && ['ENOENT', 'ENOTDIR'].includes(systemCode(error))) return undefined;
      throw error;
    }
  }
  return forEachOperand('rm', paths, options, ({ name, path }, complaints) => removing(path, name, complaints));
}
