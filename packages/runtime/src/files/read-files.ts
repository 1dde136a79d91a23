import { readFile, readFileSync } from 'node:fs';
import { noteFailure, raiseComplaints, type FileOptions } from './complaints.ts';
import { fileOperands } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, type FileWork } from './work.ts';

/** Options of `readFiles`. */
export interface ReadFilesOptions extends FileOptions {
  /** The exit status of the error for a file that cannot be read; 1 by default. */
  status?: number | undefined;
}

/** A file's text, with the name that it was asked for by. */
export interface NamedText {
  name: string;
  text: string;
}

/** The text of each file. With `check: false`, those that cannot be read are left out. */
export function readFiles(files: readonly string[], options: ReadFilesOptions = {}): Promise<NamedText[]> {
  return doFileWork(readingTexts(files, options));
}

/** The synchronous twin of `readFiles`. */
export function readFilesSync(files: readonly string[], options: ReadFilesOptions = {}): NamedText[] {
  return doFileWorkSync(readingTexts(files, options));
}

/** The bytes of the files, one after another, as `cat` gives them. An error has those that could be read. */
export function concatFiles(files: readonly string[], options: FileOptions = {}): Promise<Buffer> {
  return doFileWork(concatenating(files, options));
}

/** The synchronous twin of `concatFiles`. */
export function concatFilesSync(files: readonly string[], options: FileOptions = {}): Buffer {
  return doFileWorkSync(concatenating(files, options));
}

function* readingTexts(files: readonly string[], options: ReadFilesOptions): FileWork<NamedText[]> {
  const { contents, complaints } = yield* readingEach(files, options);
  raiseComplaints('read', complaints, options);
  return contents.map(({ name, bytes }) => ({ name, text: bytes.toString() }));
}

function* concatenating(files: readonly string[], options: FileOptions): FileWork<Buffer> {
  const { contents, complaints } = yield* readingEach(files, options);
  const all = Buffer.concat(contents.map(({ bytes }) => bytes));
  if (complaints.length > 0) {
    const text = all.toString();
    raiseComplaints('cat', complaints, options, all.equals(Buffer.from(text)) ? text : all);
  }
  return all;
}

function* readingEach(files: readonly string[], options: FileOptions) {
  const contents: { name: string; bytes: Buffer }[] = [];
  const complaints: string[] = [];
  function* readingOne(name: string, path: string): FileWork {
    contents.push({ name, bytes: yield* fileCall<Buffer>(readFileSync, readFile, path) });
  }
  for (const { name, path } of fileOperands(files, options))
    yield* noteFailure(complaints, name, readingOne(name, path));
  return { contents, complaints };
}
