import { access, accessSync, constants, type BigIntStats } from 'node:fs';
import type { FileOptions } from './complaints.ts';
import { linkStats, targetStats } from './entries.ts';
import { fileOperand } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, ifPossible, systemCode, type FileWork } from './work.ts';

/** `test -e`: whether the path leads to anything. */
export function pathExists(path: string, options: Pick<FileOptions, 'cwd'> = {}): Promise<boolean> {
  return doFileWork(testingTarget(path, options, () => true));
}

/** The synchronous twin of `pathExists`. */
export function pathExistsSync(path: string, options: Pick<FileOptions, 'cwd'> = {}): boolean {
  return doFileWorkSync(testingTarget(path, options, () => true));
}

/** `test -f`: whether the path leads to a regular file. */
export function isRegularFile(path: string, options: Pick<FileOptions, 'cwd'> = {}): Promise<boolean> {
  return doFileWork(testingTarget(path, options, (stats) => stats.isFile()));
}

/** The synchronous twin of `isRegularFile`. */
export function isRegularFileSync(path: string, options: Pick<FileOptions, 'cwd'> = {}): boolean {
  return doFileWorkSync(testingTarget(path, options, (stats) => stats.isFile()));
}

/** `test -d`: whether the path leads to a folder. */
export function isDirectory(path: string, options: Pick<FileOptions, 'cwd'> = {}): Promise<boolean> {
  return doFileWork(testingTarget(path, options, (stats) => stats.isDirectory()));
}

/** The synchronous twin of `isDirectory`. */
export function isDirectorySync(path: string, options: Pick<FileOptions, 'cwd'> = {}): boolean {
  return doFileWorkSync(testingTarget(path, options, (stats) => stats.isDirectory()));
}

/** `test -s`: whether the path leads to something whose size is not zero. */
export function hasContent(path: string, options: Pick<FileOptions, 'cwd'> = {}): Promise<boolean> {
  return doFileWork(testingTarget(path, options, (stats) => stats.size > 0));
}

/** The synchronous twin of `hasContent`. */
export function hasContentSync(path: string, options: Pick<FileOptions, 'cwd'> = {}): boolean {
  return doFileWorkSync(testingTarget(path, options, (stats) => stats.size > 0));
}

/** `test -L`: whether the path is itself a symbolic link. */
export function isSymbolicLink(path: string, options: Pick<FileOptions, 'cwd'> = {}): Promise<boolean> {
  return doFileWork(testingLink(path, options));
}

/** The synchronous twin of `isSymbolicLink`. */
export function isSymbolicLinkSync(path: string, options: Pick<FileOptions, 'cwd'> = {}): boolean {
  return doFileWorkSync(testingLink(path, options));
}

/** `test -r`, `-w` or `-x`: whether this user may use the file in that way. */
export function canAccess(
  path: string,
  use: 'read' | 'write' | 'execute',
  options: Pick<FileOptions, 'cwd'> = {},
): Promise<boolean> {
  return doFileWork(testingAccess(path, use, options));
}

/** The synchronous twin of `canAccess`. */
export function canAccessSync(
  path: string,
  use: 'read' | 'write' | 'execute',
  options: Pick<FileOptions, 'cwd'> = {},
): boolean {
  return doFileWorkSync(testingAccess(path, use, options));
}

function* testingTarget(path: string, options: FileOptions, holds: (stats: BigIntStats) => boolean): FileWork<boolean> {
  const stats = yield* ifPossible(targetStats(fileOperand(path, options).path));
  return stats !== undefined && holds(stats);
}

function* testingLink(path: string, options: FileOptions): FileWork<boolean> {
  const stats = yield* ifPossible(linkStats(fileOperand(path, options).path));
  return stats !== undefined && stats.isSymbolicLink();
}

/** Whether the system would let this user read, write or run the file. */
export function* testingAccess(
  path: string,
  use: 'read' | 'write' | 'execute',
  options: FileOptions,
): FileWork<boolean> {
  const mode = { read: constants.R_OK, write: constants.W_OK, execute: constants.X_OK }[use];
  try {
    yield* fileCall(accessSync, access, fileOperand(path, options).path, mode);
    return true;
  } catch (error) {
    systemCode(error);
    return false;
  }
}
