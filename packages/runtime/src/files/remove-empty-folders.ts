import { rmdir, rmdirSync } from 'node:fs';
import type { FileOptions } from './complaints.ts';
import { forEachOperand, type Paths } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, type FileWork } from './work.ts';

/** Does what `rmdir` does. */
export function removeEmptyFolders(paths: Paths, options: FileOptions = {}): Promise<void> {
  return doFileWork(removingEmptyFolders(paths, options));
}

/** The synchronous twin of `removeEmptyFolders`. */
export function removeEmptyFoldersSync(paths: Paths, options: FileOptions = {}): void {
  doFileWorkSync(removingEmptyFolders(paths, options));
}

function removingEmptyFolders(paths: Paths, options: FileOptions): FileWork {
  return forEachOperand('rmdir', paths, options, ({ path }) => fileCall(rmdirSync, rmdir, path));
}
