import { lstat, lstatSync, readdir, readdirSync, stat, statSync, type BigIntStats } from 'node:fs';
import { fileCall, type FileWork } from './work.ts';

/** A path. Those found in a folder are bytes, since a name need not be UTF-8. */
export type EntryPath = string | Buffer;

/** The facts about what a path leads to. They are big integers, since inode numbers can be too large for a number. */
export function targetStats(path: EntryPath): FileWork<BigIntStats> {
  return fileCall(statSync, stat, path, { bigint: true });
}

/** The facts about a path itself, even if it is a link. */
export function linkStats(path: EntryPath): FileWork<BigIntStats> {
  return fileCall(lstatSync, lstat, path, { bigint: true });
}

/** Whether two names stand for one file. */
export function isSameFile(
  one: Pick<BigIntStats, 'dev' | 'ino'>,
  other: Pick<BigIntStats, 'dev' | 'ino'> | undefined,
): boolean {
  return other !== undefined && one.dev === other.dev && one.ino === other.ino;
}

/** For each entry of a folder, a function that gives its path under that folder or another. */
export function* entriesOf(folder: EntryPath): FileWork<((under: EntryPath) => Buffer)[]> {
  const names = yield* fileCall<Buffer[]>(readdirSync, readdir, folder, 'buffer');
  return names.map((name) => (under) => Buffer.concat([Buffer.from(under), Buffer.from('/'), name]));
}
