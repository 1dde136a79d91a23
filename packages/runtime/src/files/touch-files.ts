import { close, closeSync, open, openSync, utimes, utimesSync } from 'node:fs';
import type { FileOptions } from './complaints.ts';
import { forEachOperand, type Paths } from './operands.ts';
import { realTool } from './real-tool.ts';
import { doFileWork, doFileWorkSync, fileCall, refusalAmong, type FileWork } from './work.ts';

/** Options of `touchFiles`. */
export interface TouchOptions extends FileOptions {
  /** With `false`, a missing file stays missing. */
  create?: boolean | undefined;
}

/** Does what `touch` does. */
export function touchFiles(paths: Paths, options: TouchOptions = {}): Promise<void> {
  return doFileWork(touchingFiles(paths, options));
}

/** The synchronous twin of `touchFiles`. */
export function touchFilesSync(paths: Paths, options: TouchOptions = {}): void {
  doFileWorkSync(touchingFiles(paths, options));
}

function touchingFiles(paths: Paths, options: TouchOptions): FileWork {
  return forEachOperand('touch', paths, options, function* ({ path }) {
    const now = new Date();
    const refusal = yield* refusalAmong(['ENOENT', 'EPERM'], fileCall(utimesSync, utimes, path, now, now));
    // Only its owner may give a file a time. Whoever can write it may ask for "now", but Node has no call for that.
    if (refusal === 'EPERM') return yield* realTool('touch', '--', path);
    if (refusal === 'ENOENT' && options.create !== false)
      yield* fileCall(closeSync, close, yield* fileCall<number>(openSync, open, path, 'a'));
    return undefined;
  });
}
