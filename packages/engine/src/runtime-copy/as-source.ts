import type { RuntimeSource } from '@debash/translate';
import { ts } from 'ts-morph';
import { optionsWanted } from './option-use.ts';
import { renderCopy } from './render.ts';

/** Exports of the runtime as TypeScript that stands in one module with the `program` that calls them. */
export function runtimeAsSource(names: readonly string[], program: string): RuntimeSource {
  const options = optionsWanted(undefined, [{ path: 'program.mts', text: program }]);
  const text = renderCopy(names, { language: 'ts', format: 'esm', extension: '.mts' }, { options, hasPrefix: true });
  const source: RuntimeSource = { imports: [], names: new Set(), before: [], after: [] };
  for (const statement of ts.createSourceFile('copy.ts', text, ts.ScriptTarget.Latest, true).statements) {
    if (ts.isImportDeclaration(statement)) source.imports.push(...importsOf(statement));
    if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) continue;
    const isVariable = ts.isVariableStatement(statement);
    const declared = isVariable ? statement.declarationList.declarations : [statement as ts.DeclarationStatement];
    for (const { name } of declared) if (name) source.names.add(name.getText());
    // Only what follows the last empty line is the declaration's own comment.
    const comment = text.slice(statement.pos, statement.getStart()).replace(/^[^]*\n\n/, '');
    // TypeScript resolves `typeof` through the calls above it, which may lead back to the type itself.
    const isQuery = ts.isTypeAliasDeclaration(statement) && statement.getText().includes('typeof ');
    const isHoisted = !isVariable && !isQuery && !ts.isClassDeclaration(statement);
    source[isHoisted ? 'after' : 'before'].push(comment + statement.getText().replace(/^export /, ''));
  }
  return source;
}

function importsOf({ importClause, moduleSpecifier }: ts.ImportDeclaration): RuntimeSource['imports'] {
  const list = importClause?.namedBindings;
  return (list && ts.isNamedImports(list) ? list.elements : []).map(({ name, propertyName = name }) => ({
    module: (moduleSpecifier as ts.StringLiteral).text,
    name: propertyName.text,
    local: name.text,
    isType: importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword,
  }));
}
