import { relative, sep } from 'node:path';
import picomatch from 'picomatch';
import { isRecord } from '../config/json.ts';
import type { Importer } from './importer.ts';

/** Whether the `files` list of the importer's package lets `npm pack` take this file. */
export function isPublished({ root, manifest }: Importer, path: string): boolean {
  const { files, main, bin } = manifest;
  if (!Array.isArray(files)) return true;
  const inside = relative(root, path).replaceAll(sep, '/');
  const always = [main, ...(isRecord(bin) ? Object.values(bin) : [bin])];
  const last = [...files, ...always]
    .filter((entry) => typeof entry === 'string')
    .findLast((entry) => {
      const glob = entry.replace(/^!?(\.?\/)?/, '').replace(/\/+$/, '') || '**';
      return picomatch.isMatch(inside, [glob, `${glob}/**`], { dot: true });
    });
  return last !== undefined && !last.startsWith('!');
}
