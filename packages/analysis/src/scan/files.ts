import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { cached } from '../collections.ts';
import { toStrictJson } from './lenient-json.ts';

/** Larger files are not followed into. */
const MAX_BYTES = 4 * 1024 * 1024;
const SOURCE = /\.([cm]?[jt]sx?|vue|svelte)$/;

type Listing = ReadonlyMap<string, 'file' | 'folder'>;

/** Reads the disk, and can tell later whether anything that it read has changed. */
export class Files {
  /** Texts that are read in place of what is on the disk. */
  readonly substitutes = new Map<string, string>();
  private readonly listings = new Map<string, Listing>();
  private readonly texts = new Map<string, string | undefined>();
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
    return this.list(dirname(path)).get(basename(path));
  }

  list(folder: string): Listing {
    return cached(this.listings, folder, () => {
      this.stamp(folder);
      return listingOf(folder);
    });
  }

  read(path: string): string | undefined {
    if (this.substitutes.has(path)) return this.substitutes.get(path);
    if (!this.watches) return textOf(path);
    return cached(this.texts, path, () => {
      this.stamp(path);
      return textOf(path);
    });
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
   * went, or a setting changed, so any import may now lead elsewhere.
   */
  takeChanges(): string[] | 'everything' {
    const changed: string[] = [];
    for (const [path, stamp] of this.stamps) {
      if (stampOf(path) === stamp) continue;
      this.stamp(path);
      const listing = this.texts.has(path) ? undefined : this.listings.get(path);
      // An editor that saves by a rename touches the folder too.
      if (listing ? !isDeepStrictEqual(listing, listingOf(path)) : !SOURCE.test(path)) return 'everything';
      if (!listing) changed.push(path);
      this.texts.delete(path);
    }
    return changed;
  }

  private stamp(path: string): void {
    if (this.watches) this.stamps.set(path, stampOf(path));
  }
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
