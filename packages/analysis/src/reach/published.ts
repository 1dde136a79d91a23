import { dirname, join, relative, sep } from 'node:path';
import type { ts } from 'ts-morph';
import { type Disk, hostOf } from '../host.ts';

/** Whether the file is an entry of a package that is not private, or the source of one. */
export function isPublishedEntry(file: ts.SourceFile): boolean {
  const found = manifestOf(file.fileName, hostOf(file).disk);
  if (!found) return false;
  const { name, private: isPrivate, exports, main, module, source } = found.manifest;
  if (typeof name !== 'string' || isPrivate === true) return false;
  const targets = stringsIn([exports, main, module, source]);
  const own = withoutBuild(relative(found.folder, file.fileName).replaceAll(sep, '/'));
  return (targets.length > 0 ? targets : ['index']).map(withoutBuild).some((target) => {
    const [start = '', end] = target.split('*');
    return end === undefined ? own === target : own.startsWith(start) && own.endsWith(end);
  });
}

export function manifestOf(
  path: string,
  disk: Disk,
): { folder: string; manifest: Record<string, unknown> } | undefined {
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = disk.readJson(join(folder, 'package.json'));
    // One that only sets `type` marks a folder, and no package.
    if (manifest && Object.keys(manifest).some((key) => key !== 'type')) return { folder, manifest };
  }
  return undefined;
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** What a source file and the file that is built from it have in common. */
function withoutBuild(path: string): string {
  return path
    .replace(/^(\.\/)?((dist|lib|build|out|esm|cjs|src|source)(\/|$))*/, '')
    .replace(/(\.d)?\.[cm]?[jt]sx?$/, '')
    .replace(/(^|\/)(index)?$/, '');
}
