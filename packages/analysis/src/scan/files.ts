import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { cached } from '../collections.ts';
import { toStrictJson } from './lenient-json.ts';

/** Larger files are not followed into. */
const MAX_BYTES = 4 * 1024 * 1024;

/** Reads the disk, and can tell later whether anything that it read has changed. */
export class Files {
  /** Texts that are read in place of what is on the disk. */
  readonly substitutes = new Map<string, string>();
  private readonly listings = new Map<string, Map<string, 'file' | 'folder'>>();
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

  list(folder: string): ReadonlyMap<string, 'file' | 'folder'> {
    return cached(this.listings, folder, () => {
      this.stamp(folder);
      const entries = attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];
      return new Map(
        entries.flatMap((entry) => {
          const stats = entry.isSymbolicLink() ? attempt(() => statSync(`${folder}/${entry.name}`)) : entry;
          return stats?.isFile() || stats?.isDirectory()
            ? [[entry.name, stats.isFile() ? 'file' : 'folder'] as const]
            : [];
        }),
      );
    });
  }

  read(path: string): string | undefined {
    if (this.substitutes.has(path)) return this.substitutes.get(path);
    this.stamp(path);
    const text = attempt(() => readFileSync(path, 'utf8'));
    return text !== undefined && text.length <= MAX_BYTES ? text.replace(/^\uFEFF/, '') : undefined;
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

  stamp(path: string): void {
    if (this.watches) this.stamps.set(path, stampOf(path));
  }

  hasChanged(): boolean {
    for (const [path, stamp] of this.stamps) if (stampOf(path) !== stamp) return true;
    return false;
  }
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
