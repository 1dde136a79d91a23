import { promises, readdirSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { dirname } from 'node:path';

/** `rm -f`. On some versions of Node, `rmSync` leaves a broken link and refuses a link to a folder. */
export function removeFileSync(path: string): void {
  try {
    unlinkSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT' && code !== 'ENOTDIR') throw error;
  }
}

/** `rm -f`: a file that is missing is no failure. */
export function removeFile(path: string): Promise<void> {
  return promises.unlink(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR') throw error;
  });
}

/** Throws for what `rm -r` refuses and `rmSync` does not: `.`, `..`, and a path whose `target` is the root. */
export function refuseToRemove(path: string, target: string): void {
  if (/(^|[\\/])\.\.?[\\/]*$/.test(path) || dirname(target) === target) throw new Error(`Refusing to remove ${path}`);
}

/** `rm -rf`. With a final slash the path stands for a folder, and a link to one is followed. */
export function removeTreeSync(path: string): void {
  try {
    if (/[\\/]$|(^|[\\/])\.\.?$/.test(path)) refuseToRemove(path, realpathSync.native(path));
    const entries = path.endsWith('/') ? readdirSync(path).map((name) => path + name) : [];
    for (const each of [...entries, path]) rmSync(each, { recursive: true, force: true });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT' && code !== 'ENOTDIR') throw error;
  }
}

/** `rm -rf`. With a final slash the path stands for a folder, and a link to one is followed. */
export async function removeTree(path: string): Promise<void> {
  try {
    if (/[\\/]$|(^|[\\/])\.\.?$/.test(path)) refuseToRemove(path, realpathSync.native(path));
    const entries = path.endsWith('/') ? (await promises.readdir(path)).map((name) => path + name) : [];
    for (const each of [...entries, path]) await promises.rm(each, { recursive: true, force: true });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT' && code !== 'ENOTDIR') throw error;
  }
}
