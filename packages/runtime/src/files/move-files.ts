import { realpath, realpathSync, rename, renameSync } from 'node:fs';
import type { FileOptions } from './complaints.ts';
import { forEachSource, isSameName } from './destination.ts';
import { isSameFile, linkStats, targetStats } from './entries.ts';
import { fileOperand, type Paths } from './operands.ts';
import { realTool } from './real-tool.ts';
import { doFileWork, doFileWorkSync, fileCall, ifPossible, refusalAmong, type FileWork } from './work.ts';

/** Does what `mv` does: into the destination if that is a folder, and also from one file system to another. */
export function moveFiles(sources: Paths, destination: string, options: FileOptions = {}): Promise<void> {
  return doFileWork(movingFiles(sources, destination, options));
}

/** The synchronous twin of `moveFiles`. */
export function moveFilesSync(sources: Paths, destination: string, options: FileOptions = {}): void {
  doFileWorkSync(movingFiles(sources, destination, options));
}

function movingFiles(sources: Paths, destination: string, options: FileOptions): FileWork {
  const made = new Set<string>();
  return forEachSource('mv', sources, destination, options, function* ({ path }, target) {
    const stats = yield* linkStats(path);
    if (made.has(target) && !stats.isDirectory()) return 'will not overwrite a file that was just moved';
    if (yield* wouldLoseFile(path, target)) return 'source and destination are the same file';
    const crosses = yield* refusalAmong(['EXDEV'], fileCall(renameSync, rename, path, target));
    // Given the folder, `mv` finds the same target. Only it can carry over owners, hard links and attributes.
    const complaint = crosses && (yield* realTool('mv', '-f', '--', path, fileOperand(destination, options).path));
    if (!complaint) made.add(target);
    return complaint;
  });
}

/** Whether the target is the source itself, or the only name of the file to which the source is a link. */
function* wouldLoseFile(source: string, target: string): FileWork<boolean> {
  const replaced = yield* ifPossible(linkStats(target));
  if (replaced === undefined) return false;
  if (isSameFile(replaced, yield* linkStats(source))) return true;
  if (!isSameFile(replaced, yield* ifPossible(targetStats(source)))) return false;
  return yield* isSameName(yield* fileCall<string>(realpathSync.native, realpath.native, source), target);
}
