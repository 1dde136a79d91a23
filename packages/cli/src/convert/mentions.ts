import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import type { Config } from '@debash/engine';
import { filesBelow } from '../files/discover.ts';

const MOST_BYTES = 1024 * 1024;
const PATH_LIKE = /[\w@.+/-]+/g;
const NOT_READ =
  /^(package-lock\.json|yarn\.lock|pnpm-lock\.yaml|CHANGELOG.*)$|\.(map|png|jpe?g|gif|ico|woff2?|zip|t?gz|pdf|svg)$/i;

export interface Mention {
  path: string;
  line: number;
  text: string;
}

/** For each script, the lines of the project's other files that name it. Each file is read once, however many scripts there are. */
export function findMentions(
  root: string,
  scripts: readonly string[],
  skipped: ReadonlySet<string>,
  configFor: (folder: string) => Config,
): Map<string, Mention[]> {
  const mentions = new Map(scripts.map((script): [string, Mention[]] => [script, []]));
  const byName = new Map<string, string[]>();
  for (const script of scripts) byName.set(basename(script), [...(byName.get(basename(script)) ?? []), script]);
  const endings = [...new Set([...byName.keys()].map((name) => /\.(sh|bash)$/.exec(name)?.[0] ?? `/${name}`))];
  for (const path of filesBelow(root, (each, name) => !skipped.has(each) && !NOT_READ.test(name), configFor).paths) {
    const text = textOf(path);
    if (!endings.some((ending) => text.includes(ending))) continue;
    for (const [at, line] of text.split('\n').entries()) {
      const named = (line.match(PATH_LIKE) ?? []).flatMap((word) => {
        const written = word.replace(/\.+$/, '');
        return (
          byName.get(basename(written))?.filter((script) => script !== path && mayName(written, path, script, root)) ??
          []
        );
      });
      for (const script of new Set(named))
        mentions.get(script)?.push({ path, line: at + 1, text: line.trim().slice(0, 120) });
    }
  }
  return mentions;
}

/** A name with no ending is an everyday word unless it stands in a path. What comes after a variable is only a tail. */
function mayName(written: string, file: string, script: string, root: string): boolean {
  if (!written.includes('/')) return written.includes('.');
  const tail = written.replace(/^(\w*\/)?(\.+\/)*/, (start, first = '') =>
    /^[A-Z_]*\/$/.test(first) || first === '' ? '' : start,
  );
  return (
    resolve(dirname(file), written) === script || `/${relative(root, script).replaceAll(sep, '/')}`.endsWith(`/${tail}`)
  );
}

function textOf(path: string): string {
  try {
    const text = statSync(path).size > MOST_BYTES ? '' : readFileSync(path, 'utf8');
    return text.includes('\0') ? '' : text;
  } catch {
    // A file that cannot be read is passed over: the list is only advice.
    return '';
  }
}
