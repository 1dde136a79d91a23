import { accessSync, constants, statSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path or a file URL, as text. */
export function pathText(path: string | URL): string {
  return refuseNul(typeof path === 'object' && path && path.href ? fileURLToPath(path.href) : `${path}`);
}

/** A path as seen from a folder. `..` is left to the system, which follows links first. */
export function pathFrom(folder: string | undefined, path: string): string {
  if (folder === undefined || path === '' || isAbsolute(path)) return path;
  return process.platform === 'win32' ? resolve(folder, path) : `${folder}/${path}`;
}

/** Returns text that the system can pass on, and refuses any other. */
export function refuseNul(text: string): string {
  if (!text.includes('\0')) return text;
  const error = new TypeError(`A command cannot hold a NUL byte: ${JSON.stringify(text)}`);
  throw Object.assign(error, { code: 'ERR_INVALID_ARG_VALUE' });
}

/** The system's reason why a program cannot work in this folder, if there is one. */
export function folderFault(folder: string): string | undefined {
  try {
    if (!statSync(folder).isDirectory()) return 'ENOTDIR';
    accessSync(folder, constants.X_OK);
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code;
  }
}
