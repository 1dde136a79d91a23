import { mkdir, mkdirSync } from 'node:fs';
import type { FileOptions } from './complaints.ts';
import { forEachOperand, type Paths } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, type FileWork } from './work.ts';

/** Options of `makeFolders`. */
export interface MakeFoldersOptions extends FileOptions {
  /** Makes missing parents too, and accepts a folder that exists. */
  recursive?: boolean | undefined;
}

/** Does what `mkdir` does. */
export function makeFolders(paths: Paths, options: MakeFoldersOptions = {}): Promise<void> {
  return doFileWork(makingFolders(paths, options));
}

/** The synchronous twin of `makeFolders`. */
export function makeFoldersSync(paths: Paths, options: MakeFoldersOptions = {}): void {
  doFileWorkSync(makingFolders(paths, options));
}

function makingFolders(paths: Paths, options: MakeFoldersOptions): FileWork {
  return forEachOperand('mkdir', paths, options, function* ({ path }) {
    yield* fileCall(mkdirSync, mkdir, path, { recursive: options.recursive === true });
  });
}
