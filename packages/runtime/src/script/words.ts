import { lstatSync, readdirSync, statSync } from 'node:fs';
import { quietly } from '../quietly.ts';
import { byCodePoint } from '../text/code-point.ts';
import { literalPattern, shellPatternSource } from './patterns.ts';

/** The options of `shopt` that change what a pattern finds. */
export interface GlobOptions {
  nullglob?: boolean;
  dotglob?: boolean;
  globstar?: boolean;
}

/** The paths that a pattern matches, sorted, or else the pattern itself. */
export function glob(pattern: string, options: GlobOptions = {}): string[] {
  const found = pathsMatching(pattern, options);
  return found.length > 0 || options.nullglob ? found : [pattern.replace(/\\(.)/gs, '$1')];
}

function pathsMatching(pattern: string, { dotglob, globstar }: GlobOptions): string[] {
  const namesIn = (folder: string) => quietly(() => readdirSync(folder || '.')) || [];
  const isShown = (name: string) => dotglob || !name.startsWith('.');
  const foldersBelow = (folder: string): string[] => {
    const inner = namesIn(folder).filter((name) => isShown(name) && lstatSync(folder + name).isDirectory());
    return [folder].concat(...inner.map((name) => foldersBelow(`${folder}${name}/`)));
  };
  let paths = [''];
  for (const [at, part, all] of pattern.split('/').map((each, position, parts) => [position, each, parts] as const)) {
    const slash = at < all.length - 1 ? '/' : '';
    const test = new RegExp(`^${shellPatternSource(part)}$`, 'su');
    const isMatch = (name: string) => (isShown(name) || /^\\?\./.test(part)) && test.test(name);
    const matchesIn = (path: string) =>
      namesIn(path)
        .filter(isMatch)
        .map((name) => path + name + slash);
    const grown = paths.map((path) => {
      if (!isPattern(part)) return [path + part.replace(/\\(.)/gs, '$1') + slash];
      if (!globstar || part !== '**') return matchesIn(path);
      return slash ? foldersBelow(path) : [path].concat(...foldersBelow(path).map(matchesIn));
    });
    paths = ([] as string[]).concat(...grown);
  }
  const exists = (path: string) => quietly(() => (path.endsWith('/') ? statSync(path).isDirectory() : lstatSync(path)));
  return paths.filter(exists).sort(byCodePoint);
}

function isPattern(text: string): boolean {
  return /[*?]|\[.+\]|[+@]\(/.test(text.replace(/\\./gs, '_'));
}

/** Text that is split into words, or `quoted` text that is not. A `pattern` is not split either, but finds files. */
export type WordPiece = string | { quoted: string } | { pattern: string };

/** What a shell makes of unquoted text: it is split at `ifs`, and each word that is a pattern finds its files. */
export function words(
  text: string | readonly WordPiece[],
  options: GlobOptions & { ifs?: string; noglob?: boolean } = {},
): string[] {
  const { ifs = ' \t\n' } = options;
  const all: { text: string; pattern: string }[] = [];
  let last: 'word' | 'blank' | 'separator' = 'separator';
  const add = (plain: string, pattern: string) => {
    const word = (last === 'word' && all.pop()) || { text: '', pattern: '' };
    all.push({ text: word.text + plain, pattern: word.pattern + pattern });
    return 'word' as const;
  };
  for (const piece of typeof text === 'string' ? [text] : text) {
    if (typeof piece !== 'string')
      last = 'quoted' in piece ? add(piece.quoted, literalPattern(piece.quoted)) : add(piece.pattern, piece.pattern);
    for (const character of typeof piece === 'string' ? piece : '') {
      if (!ifs.includes(character)) last = add(character, character);
      else if (' \t\n'.includes(character)) last = last === 'word' ? 'blank' : last;
      else {
        if (last === 'separator') add('', '');
        last = 'separator';
      }
    }
  }
  const expanded: string[] = [];
  for (const word of all) {
    const finds = !options.noglob && isPattern(word.pattern);
    const found = finds ? pathsMatching(word.pattern, options) : [];
    for (const each of found.length > 0 || (finds && options.nullglob) ? found : [word.text]) expanded.push(each);
  }
  return expanded;
}

/** Whether unquoted text is exactly one word. With more or fewer, `[ … ]` is miswritten and fails. */
export function isOneWord(text: string): boolean {
  return /^[ \t\n]*[^ \t\n]+[ \t\n]*$/.test(text);
}

/** `"before$@after"`: the text goes with the first item and with the last. */
export function glued(before: string, items: readonly string[], after: string): string[] {
  if (items.length === 0) return before + after === '' ? [] : [before + after];
  return items.map((item, at) => (at === 0 ? before : '') + item + (at === items.length - 1 ? after : ''));
}
