import { execFile, execFileSync } from 'node:child_process';
import {
  lstatSync,
  mkdirSync,
  promises,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
  symlinkSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { forEachPath, forEachPathSync } from './each-path.ts';
import { fitInto, targetOf } from './places.ts';

/** The options of `cp`: `-R` copies folders, and links as links; `-f` replaces a file that cannot be opened. */
export type CopyFlag = '-R' | '-f';

/** `cp`, which unlike `cpSync` copies into a folder, keeps the mode of a file that it overwrites, and obeys the umask. */
export function copyPathSync(source: string, destination: string, ...flags: CopyFlag[]): void {
  const [target, stats] = [targetOf(source, destination), flags.includes('-R') ? lstatSync(source) : statSync(source)];
  const old = lstatSync(target, { throwIfNoEntry: false });
  if (isPlainFileCopy(stats, old)) return writeFileSync(target, readFileSync(source), { mode: stats.mode & 0o777 });
  if (stats.isSymbolicLink() && !old) return symlinkSync(readlinkSync(source, 'buffer'), target);
  const names = flags.includes('-R') && isPlainFolderCopy(source, target, stats, old) && readdirSync(source);
  if (!names || /\ufffd/.test(`${names}`))
    return void execFileSync('cp', [...flags, '--', source, destination], { stdio: 'pipe' });
  if (!old) mkdirSync(target, stats.mode & 0o1777);
  forEachPathSync(names, (name) => copyPathSync(`${source}/${name}`, target, ...flags));
}

/** `cp`, which unlike `fs.cp` copies into a folder, keeps the mode of a file that it overwrites, and obeys the umask. */
export async function copyPath(source: string, destination: string, ...flags: CopyFlag[]): Promise<void> {
  const [target, stats] = [targetOf(source, destination), flags.includes('-R') ? lstatSync(source) : statSync(source)];
  const [old, mode] = [lstatSync(target, { throwIfNoEntry: false }), stats.mode & 0o777];
  if (isPlainFileCopy(stats, old)) return promises.writeFile(target, await promises.readFile(source), { mode });
  if (stats.isSymbolicLink() && !old) return promises.symlink(readlinkSync(source, 'buffer'), target);
  const names =
    flags.includes('-R') && isPlainFolderCopy(source, target, stats, old) && (await promises.readdir(source));
  if (!names || /\ufffd/.test(`${names}`))
    return void (await promisify(execFile)('cp', [...flags, '--', source, destination]));
  if (!old) await promises.mkdir(target, stats.mode & 0o1777);
  await forEachPath(names, (name) => copyPath(`${source}/${name}`, target, ...flags));
}

/** `cp` with any number of sources. Where two would land in one place, the real `cp` decides. */
export function copyPathsSync(sources: readonly string[], destination: string, ...flags: CopyFlag[]): void {
  if (!fitInto(sources, destination)) execFileSync('cp', [...flags, '--', ...sources, destination], { stdio: 'pipe' });
  else forEachPathSync(sources, (source) => copyPathSync(source, destination, ...flags));
}

/** `cp` with any number of sources. Where two would land in one place, the real `cp` decides. */
export async function copyPaths(sources: readonly string[], destination: string, ...flags: CopyFlag[]): Promise<void> {
  if (!fitInto(sources, destination)) await promisify(execFile)('cp', [...flags, '--', ...sources, destination]);
  else await forEachPath(sources, (source) => copyPath(source, destination, ...flags));
}

/** A file that fits in memory, to a new name or over another that can be written. All else is left to the real `cp`. */
function isPlainFileCopy(stats: Stats, old: Stats | undefined): boolean {
  const isOther = old && old.isFile() && old.mode & 0o200 && (old.ino !== stats.ino || old.ctimeMs !== stats.ctimeMs);
  return stats.isFile() && stats.size < 2 ** 28 && Boolean(!old || isOther);
}

/** A folder whose copy can be written to, and does not lie inside it. */
function isPlainFolderCopy(source: string, target: string, stats: Stats, old: Stats | undefined): boolean {
  if (!stats.isDirectory() || (stats.mode & 0o600) !== 0o600 || (old && !old.isDirectory())) return false;
  const [inner, outer] = [old ? target : dirname(target), source].map((path) => `${realpathSync.native(path)}/`);
  return !`${inner}`.replace(/\\/g, '/').startsWith(`${outer}`.replace(/\\/g, '/'));
}
