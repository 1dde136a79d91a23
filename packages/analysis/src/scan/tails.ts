import { basename, dirname, join, relative, sep } from 'node:path';
import { append, cached } from '../collections.ts';
import type { Files } from './files.ts';

const SOURCE_EXTENSION = /(?<!\.d)\.[cm]?[jt]sx?$/;
/** What an alias starts with. */
const SIGIL = /^[#~@$]+\/?/;
/** A package with more folders than this is not searched further. */
const MOST_FOLDERS = 5000;

/** Guesses what an alias stands for when the config that defines it is missing, or is code. */
export class Tails {
  private readonly files: Files;
  private readonly indexes = new Map<string, Map<string, { file: string; stem: string }[]>>();

  constructor(files: Files) {
    this.files = files;
  }

  /** The only file under `root` whose path ends as the specifier does, with or else without the alias's own name. */
  onlyMatch(specifier: string, root: string): string | undefined {
    const isAlias = SIGIL.test(specifier);
    const segments = specifier.replace(SIGIL, '').replace(SOURCE_EXTENSION, '').split('/');
    if (!isAlias && segments.length === 1) return undefined;
    const candidates = this.indexOf(root).get(segments.at(-1) ?? '') ?? [];
    const hasOwnName = isAlias && !/^[#~@$]+\//.test(specifier) && segments.length > 1;
    for (const tail of hasOwnName ? [segments, segments.slice(1)] : [segments]) {
      const [match, ...others] = candidates.filter(({ stem }) => stem.endsWith(`/${tail.join('/')}`));
      if (match) return others.length === 0 ? match.file : undefined;
    }
    return undefined;
  }

  /** The source files, by the last segment of each name that they can be imported by. */
  private indexOf(root: string) {
    return cached(this.indexes, root, () => {
      const index = new Map<string, { file: string; stem: string }[]>();
      const add = (file: string, name: string) =>
        append(index, basename(name), { file, stem: `/${relative(root, name).replaceAll(sep, '/')}` });
      const folders = [root];
      for (const folder of folders) {
        for (const [name, kind] of this.files.list(folder)) {
          const path = join(folder, name);
          if (kind === 'folder') {
            if (name !== 'node_modules' && !name.startsWith('.') && folders.length < MOST_FOLDERS) folders.push(path);
          } else if (SOURCE_EXTENSION.test(name)) {
            add(path, path.replace(SOURCE_EXTENSION, ''));
            if (name.startsWith('index.')) add(path, dirname(path));
          }
        }
      }
      return index;
    });
  }
}
