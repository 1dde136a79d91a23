import { execFile, execFileSync } from 'node:child_process';
import { promises, renameSync } from 'node:fs';
import { promisify } from 'node:util';
import { forEachPath, forEachPathSync } from './each-path.ts';
import { fitInto, targetOf } from './places.ts';
import { areOneFile } from './path-tests.ts';

/** `mv`: into the destination if that is a folder. Another file system, or the same file, is left to the real `mv`. */
export function movePathSync(source: string, destination: string): void {
  const target = targetOf(source, destination);
  try {
    if (!areOneFile(source, target)) return renameSync(source, target);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
  }
  execFileSync('mv', ['-f', '--', source, destination], { stdio: 'pipe' });
}

/** `mv`: into the destination if that is a folder. Another file system, or the same file, is left to the real `mv`. */
export async function movePath(source: string, destination: string): Promise<void> {
  const target = targetOf(source, destination);
  try {
    if (!areOneFile(source, target)) return await promises.rename(source, target);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
  }
  await promisify(execFile)('mv', ['-f', '--', source, destination]);
}

/** `mv` with any number of sources. Where two would land in one place, the real `mv` decides. */
export function movePathsSync(sources: readonly string[], destination: string): void {
  if (!fitInto(sources, destination)) execFileSync('mv', ['-f', '--', ...sources, destination], { stdio: 'pipe' });
  else forEachPathSync(sources, (source) => movePathSync(source, destination));
}

/** `mv` with any number of sources. Where two would land in one place, the real `mv` decides. */
export async function movePaths(sources: readonly string[], destination: string): Promise<void> {
  if (!fitInto(sources, destination)) await promisify(execFile)('mv', ['-f', '--', ...sources, destination]);
  else await forEachPath(sources, (source) => movePath(source, destination));
}
