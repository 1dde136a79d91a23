import { existsSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { readSettingsText } from '../config/json.ts';
import type { Importer, ModuleFormat } from './importer.ts';

const STEM = 'debash-runtime';
const EXTENSIONS = { js: ['.js', '.mjs', '.cjs'], ts: ['.ts', '.mts', '.cts'] };
const COPY_NAME = /^debash-runtime(-(esm|commonjs|ts))?\.[cm]?[jt]s$/;
const RELATIVE_IMPORT = /\b(?:from|import|require\()\s*['"](\.\.?\/[^'"]*)['"]/g;

export interface CopyKind {
  language: 'ts' | 'js';
  /** The syntax of its imports and exports. */
  format: ModuleFormat;
  extension: string;
}

export function isRuntimeCopy(path: string): boolean {
  return COPY_NAME.test(basename(path));
}

/** The plain extension is used where it can be, since every build tool looks for it. */
export function copyKindFor({ path, language, format, manifest, tsconfig }: Importer): CopyKind {
  const inModulePackage = manifest.type === 'module';
  const isCommonJs = language === 'ts' ? path.endsWith('.cts') : format === 'commonjs';
  const prefix = inModulePackage ? (isCommonJs ? 'c' : '') : /\.m[jt]s$/.test(path) ? 'm' : '';
  // TypeScript compiles `import` to `require` unless it is told to keep each as written.
  const isCompiled = language === 'ts' && tsconfig?.options.verbatimModuleSyntax !== true;
  return { language, format: isCompiled ? 'esm' : format, extension: `.${prefix}${language}` };
}

/**
 * `debash-runtime` and the extension, unless another copy in the folder could be mistaken for that: compilers and
 * test runners resolve one import to either of `x.ts` and `x.js`. `planned` holds the copies not yet written.
 */
export function copyNameIn(folder: string, kind: CopyKind, planned?: ReadonlyMap<string, { kind: CopyKind }>): string {
  const has = (name: string) => planned?.has(join(folder, name)) === true || existsSync(join(folder, name));
  const plain = STEM + kind.extension;
  const distinct = `${STEM}-${kind.language === 'ts' ? 'ts' : kind.format}${kind.extension}`;
  if (has(distinct)) return distinct;
  if (kind.language === 'ts' && has(plain)) return plain;
  if (EXTENSIONS[kind.language === 'ts' ? 'js' : 'ts'].some((extension) => has(STEM + extension))) return distinct;
  if (!has(plain)) return plain;
  const path = join(folder, plain);
  return (planned?.get(path)?.kind.format ?? formatOfCopy(path)) === kind.format ? plain : distinct;
}

/** The copy's path with the ending that the importer's toolchain resolves. */
export function importedName(importer: Importer, copy: string): string {
  if (importer.language === 'js') return copy;
  const ending = endingInUse(importer.text) ?? endingBySettings(importer);
  if (ending === 'source') return copy;
  return ending === 'none' && extname(copy) === '.ts' ? copy.slice(0, -3) : copy.replace(/ts$/, 'js');
}

type Ending = 'source' | 'output' | 'none';

function endingInUse(text: string): Ending | undefined {
  const extensions = Array.from(text.matchAll(RELATIVE_IMPORT), ([, specifier = '']) => extname(specifier));
  if (extensions.some((extension) => /^\.([cm]?ts|tsx)$/.test(extension))) return 'source';
  if (extensions.includes('')) return 'none';
  return undefined;
}

function endingBySettings({ tsconfig, manifest, path, text }: Importer): Ending {
  // With no tsconfig the source is run as it is, by Node, tsx, Deno or Bun.
  if (!tsconfig) return /\bfrom\s*['"]\.[^'"]*\.js['"]/.test(text) ? 'output' : 'source';
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = tsconfig.options;
  if (allowImportingTsExtensions === true || rewriteRelativeImportExtensions === true) return 'source';
  return manifest.type === 'module' || path.endsWith('.mts') ? 'output' : 'none';
}

function formatOfCopy(path: string): ModuleFormat {
  try {
    return /^module\.exports\b/m.test(readSettingsText(path)) ? 'commonjs' : 'esm';
  } catch {
    return 'esm';
  }
}
