import { readdir, readdirSync } from 'node:fs';
import { lines, unlines } from '../text/lines.ts';
import { byText } from '../text/orders.ts';
import { noteFailure, raiseComplaints, type FileOptions } from './complaints.ts';
import { linkStats, targetStats } from './entries.ts';
import { fileOperands, type FileOperand, type Paths } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, refusalAmong, type FileWork } from './work.ts';

/** Options of `listFiles`. */
export interface ListOptions extends FileOptions {
  /** Lists dot files too; with `'all'`, also `.` and `..`. */
  hidden?: boolean | 'all' | undefined;
  /** With `false`, a folder is named like a file, and not opened. */
  contents?: boolean | undefined;
}

/** The lines that `ls` prints: sorted names, under a heading for each folder if it is given several paths. */
export function listFiles(paths: Paths = '.', options: ListOptions = {}): Promise<string[]> {
  return doFileWork(listingFiles(paths, options));
}

/** The synchronous twin of `listFiles`. */
export function listFilesSync(paths: Paths = '.', options: ListOptions = {}): string[] {
  return doFileWorkSync(listingFiles(paths, options));
}

function* listingFiles(paths: Paths, options: ListOptions): FileWork<string[]> {
  const operands = fileOperands(paths, options).sort((one, other) => byText(one.name, other.name));
  const complaints: string[] = [];
  const files: string[] = [];
  const sections: string[] = [];
  function* listing({ name, path }: FileOperand): FileWork {
    const isOpened = options.contents !== false && (yield* refusalAmong(['ENOENT'], targetStats(path))) === undefined;
    const stats = yield* isOpened ? targetStats(path) : linkStats(path);
    if (!isOpened || !stats.isDirectory()) return void files.push(name);
    const names = yield* fileCall<string[]>(readdirSync, readdir, path);
    const shown =
      options.hidden === 'all'
        ? ['.', '..', ...names]
        : names.filter((each) => options.hidden || !each.startsWith('.'));
    sections.push((operands.length > 1 ? `${name}:\n` : '') + unlines(shown.sort()));
  }
  for (const operand of operands) yield* noteFailure(complaints, operand.name, listing(operand));

  const output = (files.length > 0 ? [unlines(files), ...sections] : sections).join('\n');
  raiseComplaints('ls', complaints, { ...options, status: 2 }, output);
  return lines(output);
}
