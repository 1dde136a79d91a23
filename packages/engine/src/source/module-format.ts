import { dirname } from 'node:path';
import { ts } from 'ts-morph';
import { readSettings } from '../config/json.ts';
import { findUp } from '../find-up.ts';

/** How the file's source imports: by its extension, else by its own syntax, else by its package. */
export function moduleFormatOf(path: string, file: ts.SourceFile): 'esm' | 'commonjs' {
  if (/\.(m[jt]s|vue|svelte)$/.test(path)) return 'esm';
  if (/\.c[jt]s$/.test(path)) return 'commonjs';
  if (ts.isExternalModule(file) && !file.statements.some(isCommonJsSyntax)) return 'esm';
  if (/(?<![\w$.])(require\s*\(|module\.exports\b)/.test(file.text)) return 'commonjs';
  if (/\.tsx?$/.test(path)) return 'esm';
  const manifest = findUp(dirname(path), 'package.json');
  return manifest !== undefined && readSettings(manifest)?.type === 'module' ? 'esm' : 'commonjs';
}

function isCommonJsSyntax(statement: ts.Statement): boolean {
  if (ts.isExportAssignment(statement)) return statement.isExportEquals === true;
  return ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference);
}
