import { ancestorsOf, isInside, type PlannedCopy } from '@debash/engine';
import { structuredPatch } from 'diff';
import { repositoryOf } from '../files/gitignore.ts';
import { pathFrom } from '../result.ts';
import type { Change } from './fixing.ts';

export interface FileChange {
  path: string;
  /** Absent for a new file. */
  before: Buffer | undefined;
  after: Buffer;
  /** A new file gets the run bit. */
  isRunnable?: boolean;
}

export function changeOfSource({ source, text }: Change): FileChange {
  return { path: source.path, before: source.bytes, after: source.encode(text) };
}

export function changeOfCopy({ path, text, replaces }: PlannedCopy): FileChange {
  return { path, before: replaces, after: Buffer.from(text) };
}

/** `git apply` reads paths from the top of the repository, and refuses any that climb out of it. */
export function patchRootFor(cwd: string, paths: readonly string[]): string {
  const start = repositoryOf(cwd) ?? cwd;
  return [...ancestorsOf(start)].find((folder) => paths.every((path) => isInside(folder, path))) ?? start;
}

/** The patch is made of the file's own bytes, so that it applies whatever their encoding. */
export function patchFor({ path, before, after, isRunnable }: FileChange, root: string): Buffer {
  const name = pathFrom(root, path);
  const [older, newer] = [quoted(`a/${name}`), quoted(`b/${name}`)];
  const ending = name.includes(' ') ? '\t' : '';
  const header = [
    `diff --git ${older} ${newer}`,
    ...(before ? [`--- ${older}${ending}`] : [`new file mode ${isRunnable ? 100755 : 100644}`, '--- /dev/null']),
    `+++ ${newer}${ending}`,
  ];
  const { hunks } = structuredPatch('', '', before?.toString('latin1') ?? '', after.toString('latin1'), '', '', {
    context: 3,
  });
  const span = (start: number, count: number) => `${count === 0 ? start - 1 : start},${count}`;
  const body = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${span(oldStart, oldLines)} +${span(newStart, newLines)} @@`,
    ...lines,
  ]);
  return Buffer.concat([Buffer.from(`${header.join('\n')}\n`), Buffer.from(`${body.join('\n')}\n`, 'latin1')]);
}

function quoted(name: string): string {
  const octal = (byte: number) => `\\${byte.toString(8).padStart(3, '0')}`;
  const escaped = name.replace(/["\\\p{Cc}]/gu, (character) => Array.from(Buffer.from(character), octal).join(''));
  return escaped === name ? name : `"${escaped}"`;
}
