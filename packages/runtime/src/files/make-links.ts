import { randomUUID } from 'node:crypto';
import { rename, renameSync, symlink, symlinkSync, unlink, unlinkSync } from 'node:fs';
import { folderName } from './names.ts';
import type { FileOptions } from './complaints.ts';
import { forEachSource, isSameName } from './destination.ts';
import { isSameFile, linkStats, targetStats } from './entries.ts';
import type { Paths } from './operands.ts';
import { doFileWork, doFileWorkSync, fileCall, ifPossible, type FileWork } from './work.ts';

/** Options of `makeLinks`. */
export interface LinkOptions extends FileOptions {
  /** Replaces a file or a link that is in the way. */
  force?: boolean | undefined;
  /** With `false`, a link to a folder is itself the destination, and not a folder to put the new link in. */
  dereference?: boolean | undefined;
}

/** Does what `ln -s` does: the link goes into the destination if that is a folder. */
export function makeLinks(targets: Paths, destination: string, options: LinkOptions = {}): Promise<void> {
  return doFileWork(makingLinks(targets, destination, options));
}

/** The synchronous twin of `makeLinks`. */
export function makeLinksSync(targets: Paths, destination: string, options: LinkOptions = {}): void {
  doFileWorkSync(makingLinks(targets, destination, options));
}

function makingLinks(targets: Paths, destination: string, options: LinkOptions): FileWork {
  return forEachSource('ln', targets, destination, options, function* ({ name, path }, link) {
    const replaced = options.force ? yield* ifPossible(linkStats(link)) : undefined;
    if (replaced === undefined) return yield* fileCall<undefined>(symlinkSync, symlink, name, link);
    if (replaced.isDirectory()) return 'cannot overwrite a folder';
    const isSame = isSameFile(replaced, yield* ifPossible(targetStats(path)));
    if (isSame && (Number(replaced.nlink) === 1 || (yield* isSameName(path, link))))
      return 'the link would replace its own target';

    // Renaming leaves no moment at which the name is missing.
    const fresh = `${folderName(link)}/${randomUUID()}`;
    yield* fileCall(symlinkSync, symlink, name, fresh);
    try {
      return yield* fileCall<undefined>(renameSync, rename, fresh, link);
    } catch (error) {
      yield* fileCall(unlinkSync, unlink, fresh);
      throw error;
    }
  });
}
