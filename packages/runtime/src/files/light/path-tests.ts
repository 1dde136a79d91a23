import { accessSync, existsSync, lstatSync, statSync } from 'node:fs';

/** `test -d`: whether the path leads to a folder. */
export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** `test -f`: whether the path leads to a regular file. */
export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** `test -s`: whether the path leads to something whose size is not zero. */
export function isFilled(path: string): boolean {
  return existsSync(path) && statSync(path).size > 0;
}

/** `test -L`: whether the path is itself a symbolic link. */
export function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    return false;
  }
}

/** `test -r`, `-w` or `-x`: whether this user may use the file in that way, such as `constants.X_OK`. */
export function canUse(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    return false;
  }
}

/** Whether both paths lead to one file. Windows' numbers for two files can round to the same, so a time is compared too. */
export function areOneFile(one: string, other: string): boolean {
  const [first, second] = [one, other].map((path) => existsSync(path) && statSync(path));
  return first && second ? first.ino === second.ino && first.ctimeMs === second.ctimeMs : one === other;
}
