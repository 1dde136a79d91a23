import { writeFile, writeFileSync } from 'node:fs';
import type { FileOptions } from './complaints.ts';
import { forEachOperand } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, type FileWork } from './work.ts';

/** Options of `writeText`. */
export interface WriteOptions extends FileOptions {
  append?: boolean | undefined;
}

/** Writes a file as `>` or `>>` does. A failure has the shell's status, 2. */
export function writeText(file: string, content: string | Buffer, options: WriteOptions = {}): Promise<void> {
  return doFileWork(writingText(file, content, options));
}

/** The synchronous twin of `writeText`. */
export function writeTextSync(file: string, content: string | Buffer, options: WriteOptions = {}): void {
  doFileWorkSync(writingText(file, content, options));
}

function writingText(file: string, content: string | Buffer, options: WriteOptions): FileWork {
  return forEachOperand('write', [file], { ...options, status: 2 }, ({ path }) =>
    fileCall(writeFileSync, writeFile, path, content, { flag: options.append ? 'a' : 'w' }),
  );
}
