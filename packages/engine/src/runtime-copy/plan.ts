import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { ts } from 'ts-morph';
import type { Config } from '../config/config.ts';
import { readSettingsText } from '../config/json.ts';
import { platformOf } from '../platform.ts';
import type { RuntimeAccess, SourceText } from '../report.ts';
import { exportedNames, locateRuntime, RUNTIME_PACKAGE, specifierOfCopy } from '../runtime-location.ts';
import { moduleFormatOf } from '../source/module-format.ts';
import { formatNewFile, styleFor } from '../style/style.ts';
import { optionsHeldBy, stampedHash, whyFrozen } from './header.ts';
import type { Importer, ModuleFormat } from './importer.ts';
import { type CopyKind, copyNameIn } from './names.ts';
import { optionsWanted } from './option-use.ts';
import { runtimeParts } from './parts.ts';
import { isPublished } from './published.ts';
import { renderCopy } from './render.ts';
import { wantsPrefix } from './spelling.ts';
import { isInside } from './tsconfig.ts';

/** A copy to create or replace. */
export interface PlannedCopy {
  path: string;
  text: string;
  /** The bytes that were there when the run began. */
  replaces: Buffer | undefined;
  /** The files that import it. */
  importers: string[];
  /** The `package.json` that would publish one of those without the copy. */
  omittedBy: string | undefined;
}

interface ConfiguredText extends SourceText {
  config: Config;
}

/** The copies of the runtime as they will be after `--fix`. Nothing is written. */
export interface CopyPlan {
  accessFor(file: ConfiguredText, format: ModuleFormat): RuntimeAccess;
  /** The copies that must change to serve these files. */
  copiesFor(files: readonly ConfiguredText[]): PlannedCopy[];
  /** Has the copy ask TypeScript not to check it. */
  exemptFromTypeCheck(path: string): void;
}

interface Copy {
  path: string;
  kind: CopyKind;
  /** What is there now. */
  present: { bytes: Buffer; text: string } | undefined;
  exports: Set<string>;
  frozen: string | undefined;
}

const RUNTIME_IMPORT =
  /\{([^{}]*)\}\s*(?:from\s*|=\s*(?:require|await\s+import)\s*\(\s*)['"](\.[^'"\n]*\/debash-runtime[^'"\n/]*)['"]/g;
const WHOLE_IMPORT = /([\w$]+)\s*(?:from\s*|=\s*require\s*\(\s*)['"](\.[^'"\n]*\/debash-runtime[^'"\n/]*)['"]/g;

export function createCopyPlan(): CopyPlan {
  const copies = new Map<string, Copy>();
  const unchecked = new Set<string>();

  function copyIn(folder: string, kind: CopyKind): Copy {
    const path = join(folder, copyNameIn(folder, kind, copies));
    const copy = copies.get(path) ?? inspect(path, kind);
    copies.set(path, copy);
    return copy;
  }

  function accessFor({ path, text, config }: ConfiguredText, format: ModuleFormat): RuntimeAccess {
    const { importer, isDependency, kind, folders, copy: present } = locateRuntime(path, format, config, text);
    if (isDependency) return { specifier: RUNTIME_PACKAGE, exports: undefined, whyNotMore: '' };
    const isServed = (folder: string) => isPublished(importer, join(folder, `debash-runtime${kind.extension}`));
    // A published file needs a copy that is published with it.
    const preferred = isPublished(importer, path) ? folders.find(isServed) : undefined;
    const reusable = present !== undefined && (preferred === undefined || isPublished(importer, present));
    const copy = copyIn(reusable ? dirname(present) : (preferred ?? folders[0] ?? dirname(path)), kind);
    return {
      specifier: specifierOfCopy(importer, copy.path),
      exports: copy.frozen === undefined ? undefined : copy.exports,
      prefersHelpers: copy.present === undefined,
      options: copy.frozen === undefined ? undefined : optionsHeldBy(copy.present?.text ?? ''),
      whyNotMore: `${basename(copy.path)} ${copy.frozen} and lacks a helper; delete it, and \`--fix\` writes a new one`,
    };
  }

  function copiesFor(files: readonly ConfiguredText[]): PlannedCopy[] {
    const wanted = new Map<Copy, { names: Set<string>; importers: Importer[] }>();
    for (const { path, text, config } of files) {
      for (const [specifier, names] of runtimeImportsIn(text)) {
        const format = moduleFormatOf(path, ts.createSourceFile(path, text, ts.ScriptTarget.Latest));
        const { importer, kind } = locateRuntime(path, format, config, text);
        const folder = resolve(dirname(path), dirname(specifier));
        const copy = copyIn(folder, kind);
        if (!isInside(importer.root, folder) || !mayName(specifier, copy.path) || copy.frozen !== undefined) continue;
        const entry = wanted.get(copy) ?? { names: new Set(copy.exports), importers: [] };
        wanted.set(copy, entry);
        for (const name of names) if (runtimeParts().exports.includes(name)) entry.names.add(name);
        entry.importers.push(importer);
      }
    }
    return [...wanted].flatMap(([{ path, kind, present }, { names, importers }]) => {
      // A rewrite may have taken away a file's only import from Node.
      const earlier = importers.flatMap((each) => (existsSync(each.path) ? readFileSync(each.path, 'latin1') : []));
      // Further down, a copy may hold its worker's text, which always has bare names.
      const firstImport = present?.text.match(/\b(?:from |require\()['"][\w:/]+['"]/)?.[0] ?? '';
      const text = renderCopy(names, kind, {
        isUnchecked: unchecked.has(path) || present?.text.includes('// @ts-nocheck'),
        options: optionsWanted(present?.text, importers),
        hasPrefix: wantsPrefix([firstImport, ...earlier, ...importers.map((each) => each.text)], platformOf(path).node),
      });
      if (names.size === 0 || stampedHash(text) === stampedHash(present?.text ?? '')) return [];
      const stranded = importers.find((each) => isPublished(each, each.path) && !isPublished(each, path));
      const laidOut = styleFor(path).prettier ? formatNewFile(path, text) : text;
      return {
        path,
        text: present?.text.includes('\r\n') ? laidOut.replace(/\r?\n/g, '\r\n') : laidOut,
        replaces: present?.bytes,
        importers: importers.map((each) => each.path),
        omittedBy: stranded && join(stranded.root, 'package.json'),
      };
    });
  }

  return { accessFor, copiesFor, exemptFromTypeCheck: (path) => void unchecked.add(path) };
}

function inspect(path: string, kind: CopyKind): Copy {
  if (!existsSync(path)) return { path, kind, present: undefined, exports: new Set(), frozen: undefined };
  const text = readSettingsText(path);
  const exports = exportedNames(text);
  const isForeign = [...exports].some((name) => !runtimeParts().exports.includes(name));
  const frozen = whyFrozen(text) ?? (isForeign ? 'comes from a newer debash' : undefined);
  const format = /^(module\.exports|export) =/m.test(text) ? 'commonjs' : 'esm';
  return { path, kind: { ...kind, format }, present: { bytes: readFileSync(path), text }, exports, frozen };
}

/** The names that a file takes from each copy. */
function runtimeImportsIn(text: string): [specifier: string, names: string[]][] {
  const named = Array.from(text.matchAll(RUNTIME_IMPORT), ([, list = '', specifier = '']): [string, string[]] => [
    specifier,
    list.match(/[\w$]+/g) ?? [],
  ]);
  const whole = Array.from(text.matchAll(WHOLE_IMPORT), ([, local, specifier = '']): [string, string[]] => [
    specifier,
    Array.from(text.matchAll(/([\w$]+)\.([\w$]+)/g)).flatMap(([, object, name = '']) => (object === local ? name : [])),
  ]);
  return [...named, ...whole];
}

/** An import may leave out the extension, or give that of the compiled file. */
function mayName(specifier: string, copy: string): boolean {
  const name = basename(copy);
  return [name, name.replace(/ts$/, 'js'), name.replace(/\.\w+$/, '')].includes(basename(specifier));
}
