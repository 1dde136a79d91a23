import { dirname, extname } from 'node:path';
import { append } from '@debash/analysis';
import { findUp } from '../find-up.ts';
import type { FixedFile } from '../report.ts';
import { linesOfHelpers } from './helpers.ts';

/** A copy's header and its list of exports. */
const COPY_OVERHEAD = 10;
/** The comment above a helper, and the empty line below it. */
const HELPER_OVERHEAD = 2;
/** Helpers of no more lines than this are not worth an import, even of a copy that is there. */
const FEW_LINES = 8;

/**
 * Of the fixed files that were given helpers of their own, those that should import them from the copy after all: a
 * file that imports the copy anyway, one with more than a few lines of them in a package that gets a copy anyway, and
 * the files of one folder for which a copy is the smaller diff.
 */
export function betterServedByCopy(files: readonly FixedFile[]): string[] {
  const importsCopy = ({ text }: FixedFile) => text.includes('debash-runtime');
  const copyFor = ({ path }: FixedFile) => `${findUp(dirname(path), 'package.json') ?? dirname(path)} ${extname(path)}`;
  const copies = new Set(files.filter(importsCopy).map(copyFor));
  const served: string[] = [];
  const byFolder = new Map<string, { path: string; helpers: string[] }[]>();
  for (const file of files) {
    const helpers = [...new Set(file.applied.flatMap((fix) => fix.helpers))];
    if (helpers.length === 0) continue;
    if (importsCopy(file) || (linesOfHelpers(helpers) > FEW_LINES && copies.has(copyFor(file)))) served.push(file.path);
    else append(byFolder, dirname(file.path), { path: file.path, helpers });
  }
  const sizeOf = (helpers: readonly string[]) => linesOfHelpers(helpers) + HELPER_OVERHEAD * new Set(helpers).size;
  const crowded = [...byFolder.values()].filter((neighbours) => {
    const apart = neighbours.reduce((sum, { helpers }) => sum + sizeOf(helpers), 0);
    const shared = sizeOf(neighbours.flatMap(({ helpers }) => helpers)) + COPY_OVERHEAD + neighbours.length;
    return shared < apart;
  });
  return [...served, ...crowded.flat().map(({ path }) => path)];
}
