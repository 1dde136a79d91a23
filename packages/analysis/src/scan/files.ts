import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { cached } from '../collections.ts';
import { toStrictJson } from './lenient-json.ts';

/** Larger files are not followed into. */
const MAX_BYTES = 4 * 1024 * 1024;
const SOURCE = /\.([cm]?[jt]sx?|vue|svelte)$/;

type Listing = ReadonlyMap<string, 'file' | 'folder'>;

interface Folder {
  listing: Listing;
  /** The names that were looked up in it. */
  asked: Set<string>;
  /** Someone has seen all of the listing. */
  isListed: boolean;
}

/** One version of a file. What follows from its text alone is remembered under this object, and goes with it. */
export interface Content {
  readonly text: string;
}

/** Reads the disk, and can tell later whether anything that it read has changed. */
export class Files {
  private readonly folders = new Map<string, Folder>();
  private readonly contents = new Map<string, Content | undefined>();
  private readonly settings = new Map<string, Record<string, unknown> | undefined>();
  private readonly stamps = new Map<string, string>();
  private readonly watches: boolean;

  constructor(watches: boolean) {
    this.watches = watches;
  }

  get size(): number {
    return this.stamps.size;
  }

  kindOf(path: string): 'file' | 'folder' | undefined {
    const name = basename(path);
    const { listing, asked } = this.folderAt(dirname(path));
    if (this.watches) asked.add(name);
    return listing.get(name);
  }

  list(path: string): Listing {
    const folder = this.folderAt(path);
    folder.isListed = true;
    return folder.listing;
  }

  read(path: string): string | undefined {
    return this.contentOf(path)?.text;
  }

  contentOf(path: string): Content | undefined {
    return cached(this.contents, path, () => {
      this.stamp(path);
      const text = textOf(path);
      return text === undefined ? undefined : { text };
    });
  }

  /** From now on the text is read in place of what is on the disk. Tells whether that is a change. */
  substitute(path: string, text: string): boolean {
    if (this.read(path) === text) return false;
    this.contents.set(path, { text });
    return true;
  }

  /** A settings file, which may have comments. */
  readJson(path: string): Record<string, unknown> | undefined {
    if (this.kindOf(path) !== 'file') return undefined;
    return cached(this.settings, path, () => {
      const text = this.read(path) ?? '';
      const value: unknown = attempt(() => JSON.parse(text)) ?? attempt(() => JSON.parse(toStrictJson(text)));
      return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : undefined;
    });
  }

  /**
   * The source files whose text has changed since it was read, which is then forgotten. `everything`: a file came or
   * went, or a setting changed, so any import may now lead elsewhere. The texts that are unchanged are kept even then.
   */
  takeChanges(): string[] | 'everything' {
    const changed: string[] = [];
    let isEverything = false;
    for (const [path, stamp] of this.stamps) {
      if (stampOf(path) === stamp) continue;
      const folder = this.contents.has(path) ? undefined : this.folders.get(path);
      this.contents.delete(path);
      this.stamp(path);
      if (!folder) changed.push(path);
      if (folder ? relist(folder, path) : !SOURCE.test(path)) isEverything = true;
    }
    if (!isEverything) return changed;
    for (const path of this.stamps.keys()) if (!this.contents.has(path)) this.stamps.delete(path);
    this.folders.clear();
    this.settings.clear();
    return 'everything';
  }

  private folderAt(path: string): Folder {
    return cached(this.folders, path, () => {
      this.stamp(path);
      return { listing: listingOf(path), asked: new Set(), isListed: false };
    });
  }

  private stamp(path: string): void {
    if (this.watches) this.stamps.set(path, stampOf(path));
  }
}

/**
 * Tells whether an answer about the folder no longer holds. An editor that saves by a rename touches it too, and files
 * come and go all the time in the folders above a project.
 */
function relist(folder: Folder, path: string): boolean {
  const before = folder.listing;
  const after = (folder.listing = listingOf(path));
  if (folder.isListed) return !isDeepStrictEqual(before, after);
  return [...folder.asked].some((name) => before.get(name) !== after.get(name));
}

function listingOf(folder: string): Listing {
  const listing = new Map<string, 'file' | 'folder'>();
  for (const entry of attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
    const stats = entry.isSymbolicLink() ? attempt(() => statSync(`${folder}/${entry.name}`)) : entry;
    if (stats?.isFile() || stats?.isDirectory()) listing.set(entry.name, stats.isFile() ? 'file' : 'folder');
  }
  return listing;
}

function textOf(path: string): string | undefined {
  const text = attempt(() => readFileSync(path, 'utf8'));
  return text !== undefined && text.length <= MAX_BYTES ? text.replace(/^\uFEFF/, '') : undefined;
}

function stampOf(path: string): string {
  const stats = attempt(() => statSync(path, { throwIfNoEntry: false }));
  return `${stats?.mtimeMs} ${stats?.size} ${stats?.ino}`;
}

/** A file that cannot be read only leaves a value unknown. It is reported if it is linted itself. */
export function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
