import { bindingOf, isRequire, literalText, memoize, propertyName, unwrap, writesTo } from '@debash/analysis';
import { ts } from 'ts-morph';

/** An `import`, or a variable that takes a module or one of its exports. */
export interface ModuleDeclaration {
  statement: ts.Statement;
  /** As it is spelt. `require('fs').promises` counts as `fs/promises`. */
  specifier: string;
  /** The name of the whole module. */
  whole?: ts.Identifier | undefined;
  /** The braces, to which more names can be added. */
  list?: NameList | undefined;
  /** A variable of the form `exec = MODULE.exec`. */
  single?: { variable: ts.VariableDeclaration; module: ts.Expression };
  /** The local names of exports. */
  names: ReadonlyMap<string, ts.Identifier>;
}

export type NameList = ts.NamedImports | ts.ObjectBindingPattern;

type Scope = ts.Node & { statements: readonly ts.Statement[] };

const NO_NAMES: ReadonlyMap<string, ts.Identifier> = new Map();

/** The blocks around a place, the nearest first. */
export function scopesAround(place: ts.Node): Scope[] {
  const scopes: Scope[] = [];
  for (let node: ts.Node | undefined = place.parent; node; node = node.parent) {
    if (ts.isBlock(node) || ts.isSourceFile(node) || ts.isModuleBlock(node)) scopes.push(node);
  }
  return scopes;
}

export const moduleDeclarationsIn = memoize(({ statements }: Scope): ModuleDeclaration[] =>
  statements.flatMap((statement): ModuleDeclaration[] => {
    if (ts.isImportDeclaration(statement)) return statement.importClause?.phaseModifier ? [] : [fromImport(statement)];
    if (ts.isImportEqualsDeclaration(statement)) return fromImportEquals(statement);
    if (!ts.isVariableStatement(statement)) return [];
    return statement.declarationList.declarations.flatMap((variable) => fromVariable(variable, statement) ?? []);
  }),
);

function fromImport(statement: ts.ImportDeclaration): ModuleDeclaration {
  const { name, namedBindings } = statement.importClause ?? {};
  const list = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings : undefined;
  const whole = namedBindings && ts.isNamespaceImport(namedBindings) ? namedBindings.name : name;
  const values = list?.elements.filter(({ isTypeOnly }) => !isTypeOnly) ?? [];
  const names = new Map(values.map((element) => [(element.propertyName ?? element.name).text, element.name]));
  return { statement, specifier: literalText(statement.moduleSpecifier) ?? '', whole, list, names };
}

function fromImportEquals(statement: ts.ImportEqualsDeclaration): ModuleDeclaration[] {
  const { moduleReference, isTypeOnly, name } = statement;
  if (isTypeOnly || !ts.isExternalModuleReference(moduleReference)) return [];
  return [{ statement, specifier: literalText(moduleReference.expression) ?? '', whole: name, names: NO_NAMES }];
}

function fromVariable(variable: ts.VariableDeclaration, statement: ts.Statement): ModuleDeclaration | undefined {
  const { name } = variable;
  const value = variable.initializer && unwrap(variable.initializer);
  if (!value || ts.isArrayBindingPattern(name)) return undefined;
  const specifier = specifierOfModule(value);
  if (ts.isIdentifier(name)) {
    if (specifier !== undefined) return { statement, specifier, whole: name, names: NO_NAMES };
    const owner = ts.isPropertyAccessExpression(value) ? specifierOfModule(value.expression) : undefined;
    if (owner === undefined || !ts.isPropertyAccessExpression(value)) return undefined;
    const single = { variable, module: value.expression };
    return { statement, specifier: owner, single, names: new Map([[value.name.text, name]]) };
  }
  if (specifier === undefined) return undefined;
  const names = new Map<string, ts.Identifier>();
  for (const element of name.elements) {
    const key = propertyName(element.propertyName ?? element.name);
    if (key !== undefined && ts.isIdentifier(element.name) && !element.dotDotDotToken) names.set(key, element.name);
  }
  const isOpen = !variable.type && !name.elements.some(({ dotDotDotToken }) => dotDotDotToken);
  return { statement, specifier, list: isOpen ? name : undefined, names };
}

/** The module that an expression is, if it plainly is one. */
export function specifierOfModule(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (ts.isPropertyAccessExpression(node)) {
    const owner = node.name.text === 'promises' ? specifierOfModule(node.expression) : undefined;
    return owner !== undefined && isSameModule(owner, 'fs') ? `${owner}/promises` : undefined;
  }
  if (!ts.isIdentifier(node)) return specifierLoadedBy(node);
  const binding = bindingOf(node);
  if (!binding || writesTo(binding).length > 0) return undefined;
  const { declaration } = binding;
  if (ts.isVariableDeclaration(declaration))
    return declaration.initializer && specifierLoadedBy(declaration.initializer);
  const imports = binding.kind === 'import' ? node.getSourceFile().statements.filter(ts.isImportDeclaration) : [];
  return imports.map(fromImport).find(({ whole }) => whole === declaration.name)?.specifier;
}

/** The specifier in `require('…')` or `await import('…')`. */
export function specifierLoadedBy(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (isRequire(node)) return literalText(node.arguments[0]);
  const call = ts.isAwaitExpression(node) ? unwrap(node.expression) : undefined;
  const isImport = call && ts.isCallExpression(call) && call.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isImport ? literalText(call.arguments[0]) : undefined;
}

export function isSameModule(left: string, right: string): boolean {
  return withoutPrefix(left) === withoutPrefix(right);
}

export function withoutPrefix(specifier: string): string {
  return specifier.replace(/^node:/, '');
}
