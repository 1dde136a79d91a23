import { chmod, chmodSync, type BigIntStats } from 'node:fs';
import { adjustedMode, isFileMode } from './mode.ts';
import { noteFailure, raiseComplaints, type FileOptions } from './complaints.ts';
import { entriesOf, linkStats, targetStats, type EntryPath } from './entries.ts';
import { forEachOperand, type Paths } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, type FileWork } from './work.ts';

/** Options of `changeMode`. */
export interface ChangeModeOptions extends FileOptions {
  /** Changes all that is in a folder too, except for links. */
  recursive?: boolean | undefined;
}

/** Does what `chmod` does, with a mode such as `'755'` or `'u+x'`. */
export function changeMode(mode: string, paths: Paths, options: ChangeModeOptions = {}): Promise<void> {
  return doFileWork(changingMode(`${mode}`, paths, options));
}

/** The synchronous twin of `changeMode`. */
export function changeModeSync(mode: string, paths: Paths, options: ChangeModeOptions = {}): void {
  doFileWorkSync(changingMode(`${mode}`, paths, options));
}

function* changingMode(mode: string, paths: Paths, options: ChangeModeOptions): FileWork {
  if (!isFileMode(mode)) return raiseComplaints('chmod', [`invalid mode: '${mode}'`], options);
  // Node reads the umask by setting it for a moment, so it is read only for a mode that needs it.
  const umask = /(?:^|,)[-+=]/.test(mode) ? process.umask() : 0;

  function* changing(path: EntryPath, facts: FileWork<BigIntStats>, complaints: string[]): FileWork {
    const stats = yield* facts;
    if (stats.isSymbolicLink()) return;
    const bits = adjustedMode(mode, Number(stats.mode), stats.isDirectory(), umask);
    yield* noteFailure(complaints, path, fileCall(chmodSync, chmod, path, bits));
    if (!options.recursive || !stats.isDirectory()) return;
    for (const under of yield* entriesOf(path)) {
      yield* noteFailure(complaints, under(path), changing(under(path), linkStats(under(path)), complaints));
    }
  }
  yield* forEachOperand('chmod', paths, options, ({ path }, complaints) =>
    changing(path, targetStats(path), complaints),
  );
}
