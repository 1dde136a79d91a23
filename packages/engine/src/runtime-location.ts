import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import type { Config } from './config/config.ts';
import { isRecord, readSettingsText } from './config/json.ts';
import type { RuntimeAccess } from './report.ts';
import { optionsHeldBy } from './runtime-copy/header.ts';
import { type Importer, importerAt, type ModuleFormat } from './runtime-copy/importer.ts';
import { type CopyKind, copyKindFor, copyNameIn, importedName } from './runtime-copy/names.ts';
import { includedFolders } from './runtime-copy/tsconfig.ts';

export const RUNTIME_PACKAGE = '@debash/runtime';

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

export interface RuntimeLocation {
  importer: Importer;
  /** Whether the package depends on the runtime, and so needs no copy. */
  isDependency: boolean;
  kind: CopyKind;
  /** The folders in which a copy can serve this file, outermost first. */
  folders: string[];
  /** The copy that is there already. */
  copy: string | undefined;
}

/** What the file can import today: its package's dependency, or an existing copy. */
export function presentRuntime(file: string, format: ModuleFormat, config: Config, text: string): RuntimeAccess {
  const { importer, isDependency, copy } = locateRuntime(file, format, config, text);
  return {
    specifier: isDependency ? RUNTIME_PACKAGE : copy && specifierOfCopy(importer, copy),
    exports: copy === undefined ? undefined : exportedNames(readSettingsText(copy)),
    options: copy === undefined ? undefined : optionsHeldBy(readSettingsText(copy)),
    whyNotMore: 'the rewrite needs debash’s runtime, which `npx debash --fix` adds to the package',
  };
}

export function locateRuntime(file: string, format: ModuleFormat, config: Config, text: string): RuntimeLocation {
  const importer = importerAt(file, format, text);
  const isDependency = DEPENDENCY_FIELDS.map((field) => importer.manifest[field]).some(
    (listed) => isRecord(listed) && RUNTIME_PACKAGE in listed,
  );
  const kind = copyKindFor(importer);
  const folders = config.runtime === undefined ? foldersFor(importer) : [join(importer.root, config.runtime)];
  const copy = isDependency
    ? undefined
    : folders.map((folder) => join(folder, copyNameIn(folder, kind))).findLast((path) => existsSync(path));
  return { importer, isDependency, kind, folders, copy };
}

export function specifierOfCopy(importer: Importer, copy: string): string {
  const path = relative(dirname(importer.path), importedName(importer, copy)).replaceAll(sep, '/');
  return path.startsWith('../') ? path : `./${path}`;
}

/** The values that a copy exports, read so that a formatter or a small edit does not hide them. */
export function exportedNames(text: string): Set<string> {
  const declared = text.matchAll(/^export\s+(?:async\s+)?(?:function\s*\*?|class|const|let)\s*([\w$]+)/gm);
  const listed = text.matchAll(/^(?:module\.exports\s*=|export\s*=?)\s*\{([^}]*)\}/gm);
  return new Set([
    ...Array.from(declared, ([, name = '']) => name),
    ...[...listed].flatMap(([, list = '']) => list.match(/[\w$]+(?=\s*(?:,|$))/g) ?? []),
  ]);
}

/** From the package down to the file, but never out of what a compiler or bundler takes for its source. */
function foldersFor({ path, root, tsconfig, language }: Importer): string[] {
  const steps = relative(root, dirname(path)).split(sep).filter(Boolean);
  const folders = [root, ...steps.map((_, at) => join(root, ...steps.slice(0, at + 1)))];
  const inSource = folders.slice(steps.indexOf('src') + 1);
  const compiled = tsconfig && (language === 'ts' || tsconfig.options.allowJs === true);
  const included = compiled ? includedFolders(tsconfig, path, inSource) : inSource;
  return included.length > 0 ? included : [dirname(path)];
}
