import { ts } from 'ts-morph';
import { append, cached } from '../collections.ts';
import { hostOf, sessionStore } from '../host.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { dottedName, literalText } from '../syntax/nodes.ts';
import { sourceBehind } from './importers.ts';

export type Load = ts.ImportDeclaration | ts.ExportDeclaration | ts.ImportEqualsDeclaration | ts.CallExpression;

interface Loading {
  node: Load;
  /** Only the tail of its path matches. */
  isGuessed: boolean;
}

const LOADER = /(equire|quire|rewire|esmock|Actual|quire\.load|esmock\.strict)$/;

const loads = sessionStore(() => new WeakMap<ts.SourceFile, Map<string | undefined, Loading[]>>());

/** The statements and calls by which one file loads another. */
export function loadsOf(path: string, importer: ts.SourceFile): readonly Loading[] {
  const byPath = cached(loads(importer), importer, () => {
    const found = new Map<string | undefined, Loading[]>();
    const host = hostOf(importer);
    for (const node of [...importer.statements, ...inventoryOf(importer).calls]) {
      const specifier = specifierOf(node);
      if (specifier === undefined) continue;
      const certain = host.resolve(specifier, importer.fileName);
      const source = sourceBehind(specifier, importer.fileName, host);
      if (source) append(found, source, { node: node as Load, isGuessed: true });
      append(found, certain ?? host.guess(specifier, importer.fileName), { node: node as Load, isGuessed: !certain });
    }
    return found;
  });
  return byPath.get(path) ?? [];
}

function specifierOf(node: ts.Node): string | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return literalText(node.moduleSpecifier);
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference))
    return literalText(node.moduleReference.expression);
  if (!ts.isCallExpression(node)) return undefined;
  const specifier = literalText(node.arguments[0]);
  if (specifier === undefined) return undefined;
  const isImport = node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isImport || LOADER.test(dottedName(node.expression) ?? '') ? specifier : undefined;
}
