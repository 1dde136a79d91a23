import { randomInt } from 'node:crypto';
import { mkdir, mkdirSync, writeFile, writeFileSync } from 'node:fs';
import type { FileOptions } from './complaints.ts';
import { fileOperand, forEachOperand } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, refusalAmong, type FileWork } from './work.ts';

/** Options of `makeTemporary`. */
export interface TemporaryOptions extends FileOptions {
  /** Makes a folder instead of a file. */
  folder?: boolean | undefined;
  /** A path that ends in `X`s, which are replaced. By default it is `tmp.XXXXXXXXXX` in `TMPDIR` or `/tmp`. */
  template?: string | undefined;
  env?: NodeJS.ProcessEnv | undefined;
}

const TEMPORARY_LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

/** Does what `mktemp` does, and gives the path. With `check: false`, a failure gives `''`. */
export function makeTemporary(options: TemporaryOptions = {}): Promise<string> {
  return doFileWork(makingTemporary(options));
}

/** The synchronous twin of `makeTemporary`. */
export function makeTemporarySync(options: TemporaryOptions = {}): string {
  return doFileWorkSync(makingTemporary(options));
}

function* makingTemporary(options: TemporaryOptions): FileWork<string> {
  const parent = (options.env || process.env)['TMPDIR'] || '/tmp';
  const { template = `${parent.replace(/\/+$/, '')}/tmp.XXXXXXXXXX` } = options;
  const randomLetter = () => TEMPORARY_LETTERS.charAt(randomInt(TEMPORARY_LETTERS.length));
  let made = '';
  yield* forEachOperand('mktemp', template, options, function* () {
    for (let attempt = 0; attempt < 1000; attempt++) {
      const { name, path } = fileOperand(
        template.replace(/X+$/, (marks) => marks.replace(/X/g, randomLetter)),
        options,
      );
      const making = options.folder
        ? fileCall(mkdirSync, mkdir, path, 0o700)
        : fileCall(writeFileSync, writeFile, path, '', { flag: 'wx', mode: 0o600 });
      if (yield* refusalAmong(['EEXIST'], making)) continue;
      made = name;
      return undefined;
    }
    return 'File exists';
  });
  return made;
}
