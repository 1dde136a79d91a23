import { hasModifier, inventoryOf, isRequire, literalText, type SourceUnit, walk } from '@debash/analysis';
import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import type { FileContext } from '../../rewrite.ts';
import { type ModuleDeclaration, moduleDeclarationsIn, withoutPrefix } from './declarations.ts';

/** How a file takes things from modules. */
export interface ImportHabits {
  /** `import`, or the keyword of a variable that takes a `require`. */
  keyword: 'import' | 'const' | 'let' | 'var';
  /** The words that import a whole module under a name. */
  wholeForm: 'default' | 'namespace' | 'equals';
  /** A module of Node's, as the file would spell it. */
  spell(module: string): string;
  /** Whether the file would write `fs.rmSync`, and not `rmSync`. */
  takesWhole(module: string): boolean;
}

/** The modules that many people take whole. The names in the last two say little on their own. */
const NAMESPACES = ['fs', 'path', 'os'];

/** `require('node:fs')` came to Node 14 only late. */
const NODE_WITH_PREFIX = 16;

export function importHabitsOf(unit: SourceUnit, context: FileContext): ImportHabits {
  const declarations = moduleDeclarationsIn(unit.ast);
  const keyword = usesImport(unit, context) ? 'import' : variableKeywordOf(declarations);
  const builtins = specifiersIn(unit.ast).filter(isBuiltin);
  const prefixed = builtins.filter((specifier) => specifier.startsWith('node:')).length;
  const hasPrefix = builtins.length > 0 ? prefixed * 2 >= builtins.length : context.node >= NODE_WITH_PREFIX;
  const alike = declarations.filter(({ specifier }) => NAMESPACES.includes(withoutPrefix(specifier)));
  const wholes = declarations.filter(({ specifier, whole }) => whole && isBuiltin(specifier));
  return {
    keyword,
    wholeForm: wholeFormOf(wholes[0]) ?? (unit.typescript ? 'namespace' : 'default'),
    spell: (module) => (hasPrefix ? module : withoutPrefix(module)),
    takesWhole(module) {
      const name = withoutPrefix(module);
      if (!NAMESPACES.includes(name)) return false;
      if (alike.length > 0) return alike.filter(({ whole }) => whole).length * 2 >= alike.length;
      return name !== 'fs' || keyword !== 'import' || wholes.length > 0;
    },
  };
}

function specifiersIn(file: ts.SourceFile): string[] {
  const required = inventoryOf(file).calls.flatMap((call) => (isRequire(call) ? call.arguments.slice(0, 1) : []));
  const imported = file.statements.filter(ts.isImportDeclaration).map(({ moduleSpecifier }) => moduleSpecifier);
  const aliased = moduleDeclarationsIn(file).filter(({ statement }) => ts.isImportEqualsDeclaration(statement));
  return [
    ...[...required, ...imported].flatMap((each) => literalText(each) ?? []),
    ...aliased.map(({ specifier }) => specifier),
  ];
}

function wholeFormOf(declaration: ModuleDeclaration | undefined): ImportHabits['wholeForm'] | undefined {
  if (!declaration?.whole || ts.isVariableStatement(declaration.statement)) return undefined;
  if (ts.isImportEqualsDeclaration(declaration.statement)) return 'equals';
  return ts.isNamespaceImport(declaration.whole.parent) ? 'namespace' : 'default';
}

function variableKeywordOf(declarations: readonly ModuleDeclaration[]): ImportHabits['keyword'] {
  const keywords = declarations.flatMap(({ statement }) =>
    ts.isVariableStatement(statement) ? keywordOf(statement) : [],
  );
  return keywords.includes('const') ? 'const' : (keywords[0] ?? 'const');
}

export function keywordOf({ declarationList: { flags } }: ts.VariableStatement): 'const' | 'let' | 'var' {
  return flags & ts.NodeFlags.Const ? 'const' : flags & ts.NodeFlags.Let ? 'let' : 'var';
}

function usesImport({ ast, typescript, path }: SourceUnit, context: FileContext): boolean {
  // A component's script may be either kind of module.
  if (context.format === 'esm' && !(context.embedded && inventoryOf(ast).names.has('module'))) return true;
  if (ast.statements.some((each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each))) return true;
  if (typescript) return ts.isExternalModule(ast) || (moduleDeclarationsIn(ast).length === 0 && !path.endsWith('.cts'));
  return !inventoryOf(ast).names.has('require') && (ast.statements.some(marksModule) || awaitsAtTopLevel(ast));
}

export function marksModule(statement: ts.Statement): boolean {
  return (
    ts.isImportDeclaration(statement) ||
    ts.isImportEqualsDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    hasModifier(statement, ts.SyntaxKind.ExportKeyword)
  );
}

function awaitsAtTopLevel(ast: ts.SourceFile): boolean {
  let found = false;
  walk(ast, (node) => {
    found ||= ts.isAwaitExpression(node);
    return !found && !ts.isFunctionLike(node);
  });
  return found;
}
