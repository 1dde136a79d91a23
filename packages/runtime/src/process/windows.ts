import { statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { quietly } from '../quietly.ts';

/** Finds a program as cmd.exe does: in the working folder, then through PATH, with each ending in PATHEXT. */
export function findOnWindows(name: string, cwd: string, given: NodeJS.ProcessEnv): string | undefined {
  // Node adds our PATH to an environment that has none. Of several spellings, it passes on the one that sorts first.
  const env: NodeJS.ProcessEnv = { PATH: process.env['PATH'], PATHEXT: '.COM;.EXE;.BAT;.CMD' };
  for (const key of Object.keys(given).sort().reverse()) env[key.toUpperCase()] = given[key];
  const here = 'NODEFAULTCURRENTDIRECTORYINEXEPATH' in env ? '' : '.;';
  const folders = /[\\/:]/.test(name) ? ['.'] : `${here}${env['PATH']}`.replace(/"/g, '').split(';').filter(Boolean);
  // `npm` without an ending is a script for Unix shells, which lies beside `npm.cmd`.
  const endings = [...(extname(name) ? [''] : []), ...`${env['PATHEXT']}`.split(';').filter(Boolean)];
  const paths = folders.map((folder) => endings.map((ending) => resolve(cwd, folder, name + ending)));
  return ([] as string[]).concat(...paths).find((path) => quietly(() => statSync(path).isFile()));
}
