import { ts } from 'ts-morph';
import { append, cached, memoize } from '../collections.ts';
import { inventoryOf } from './inventory.ts';
import { assignedValue, dottedName, hasModifier, isFunction, isWritten, wrapped } from './nodes.ts';

export interface Binding {
  name: string;
  /** The variable declaration, binding element, parameter, function, class, or import specifier or clause. */
  declaration: ts.NamedDeclaration;
  /** Further declarations of the same name in the same scope, as `var` and `function` allow. */
  redeclarations: ts.NamedDeclaration[];
  /** The block, loop, function, catch clause or file in which the name is visible. */
  scope: ts.Node;
  kind: 'const' | 'let' | 'var' | 'parameter' | 'function' | 'class' | 'import' | 'catch' | 'enum' | 'namespace';
}

const { SyntaxKind } = ts;

/** The binding that an identifier refers to or declares. A global has none. */
export const bindingOf = memoize((identifier: ts.Identifier): Binding | undefined => {
  const { parent } = identifier;
  if (ts.isPropertyAccessExpression(parent) && parent.name === identifier) return undefined;
  const declaresFunction = ts.isFunctionDeclaration(parent) && parent.name === identifier;
  return lookUp(identifier.text, declaresFunction ? parent : identifier);
});

/** The binding that a name would have if it were written at `place`. */
export function lookUp(name: string, place: ts.Node): Binding | undefined {
  for (let scope: ts.Node | undefined = place.parent; scope; scope = scope.parent) {
    const binding = isScope(scope) ? declaredIn(scope).get(name) : undefined;
    if (binding) return binding;
  }
  return undefined;
}

/** Every read and write of a binding in source order, with shorthand properties and exports, but not its declaration. */
export function referencesTo(binding: Binding): ts.Identifier[] {
  const file = binding.scope.getSourceFile();
  const groups = cached(referenceGroups(file), binding.name, () => {
    const byBinding = new Map<Binding | undefined, ts.Identifier[]>();
    for (const name of inventoryOf(file).names.get(binding.name) ?? []) append(byBinding, bindingOf(name), name);
    return byBinding;
  });
  return groups.get(binding) ?? [];
}

const referenceGroups = memoize<ts.SourceFile, Map<string, Map<Binding | undefined, ts.Identifier[]>>>(() => new Map());

/** The identifiers through which a binding is given another value, apart from its first declaration. */
export const writesTo = memoize((binding: Binding): ts.Identifier[] => {
  const redeclared = binding.redeclarations.flatMap((declaration) => {
    const { name, parent } = declaration;
    const empty =
      ts.isVariableDeclaration(declaration) &&
      !declaration.initializer &&
      !ts.isForOfStatement(parent.parent) &&
      !ts.isForInStatement(parent.parent);
    return name && ts.isIdentifier(name) && !empty ? [name] : [];
  });
  return [...referencesTo(binding).filter(isWritten), ...redeclared].sort((left, right) => left.pos - right.pos);
});

/** Whether other modules can reach the binding by `export` or through `module.exports`. */
export function isExported(binding: Binding): boolean {
  return hasExportModifier(binding) || referencesTo(binding).some(isExportedHere);
}

export function hasExportModifier({ declaration, kind }: Binding): boolean {
  if (kind === 'parameter' || kind === 'catch') return false;
  const root = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  return hasModifier(ts.isVariableDeclaration(root) ? root.parent.parent : root, SyntaxKind.ExportKeyword);
}

/** Whether this very expression is what the module exports, or a property of an object literal that it exports. */
export function isExportedHere(expression: ts.Expression): boolean {
  const outer = wrapped(expression);
  const { parent } = outer;
  if (ts.isExportSpecifier(parent) || ts.isExportAssignment(parent)) return true;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent)) return isExportedHere(parent.parent);
  if (!ts.isBinaryExpression(parent) || assignedValue(parent.left) !== outer) return false;
  return /^(module\.)?exports(\.|$)/.test(dottedName(parent.left) ?? '') || isExportedHere(parent);
}

/** Whether the identifier is the global of that name, or one of the names that CommonJS provides. */
export function isGlobal(node: ts.Node, name: string): boolean {
  return ts.isIdentifier(node) && node.text === name && !bindingOf(node);
}

function isScope(node: ts.Node): boolean {
  switch (node.kind) {
    case SyntaxKind.Block:
    case SyntaxKind.SourceFile:
    case SyntaxKind.ModuleBlock:
    case SyntaxKind.CaseBlock:
    case SyntaxKind.ForStatement:
    case SyntaxKind.ForInStatement:
    case SyntaxKind.ForOfStatement:
    case SyntaxKind.CatchClause:
    case SyntaxKind.ClassExpression:
      return true;
    default:
      return isFunction(node);
  }
}

type Declare = (declaration: ts.NamedDeclaration, kind: Binding['kind']) => void;

const declaredIn = memoize((scope: ts.Node): Map<string, Binding> => {
  const bindings = new Map<string, Binding>();
  const declare: Declare = (declaration, kind) => {
    const { name } = declaration;
    if (name && ts.isIdentifier(name)) {
      const earlier = bindings.get(name.text);
      if (!earlier) bindings.set(name.text, { name: name.text, declaration, redeclarations: [], scope, kind });
      else if (kind !== 'namespace') earlier.redeclarations.push(declaration);
    } else if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))) {
      for (const element of name.elements) if (ts.isBindingElement(element)) declare(element, kind);
    }
  };

  if (isFunction(scope)) for (const parameter of scope.parameters) declare(parameter, 'parameter');
  if (ts.isCatchClause(scope) && scope.variableDeclaration) declare(scope.variableDeclaration, 'catch');
  if (ts.isForStatement(scope) || ts.isForInStatement(scope) || ts.isForOfStatement(scope)) {
    const { initializer } = scope;
    if (initializer && ts.isVariableDeclarationList(initializer)) declareBlockScoped(initializer, declare);
  }
  for (const statement of statementsOf(scope)) declareStatement(statement, declare);
  for (const list of hoistedLists(scope.getSourceFile()).get(scope) ?? []) {
    for (const declaration of list.declarations) declare(declaration, 'var');
  }
  if ((ts.isFunctionExpression(scope) || ts.isClassExpression(scope)) && !bindings.has(scope.name?.text ?? '')) {
    declare(scope, ts.isClassExpression(scope) ? 'class' : 'function');
  }
  return bindings;
});

const hoistedLists = memoize((file: ts.SourceFile) => {
  const byScope = new Map<ts.Node | undefined, ts.VariableDeclarationList[]>();
  const holdsVariables = (node: ts.Node) => isFunction(node) || ts.isSourceFile(node) || ts.isModuleBlock(node);
  for (const list of inventoryOf(file).hoisted) append(byScope, ts.findAncestor(list, holdsVariables), list);
  return byScope;
});

function statementsOf(scope: ts.Node): readonly ts.Statement[] {
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap((clause) => clause.statements);
  return ts.isBlock(scope) || ts.isSourceFile(scope) || ts.isModuleBlock(scope) ? scope.statements : [];
}

function declareStatement(statement: ts.Statement, declare: Declare): void {
  if (ts.isVariableStatement(statement)) declareBlockScoped(statement.declarationList, declare);
  else if (ts.isFunctionDeclaration(statement)) {
    if (statement.body || hasModifier(statement, SyntaxKind.DeclareKeyword)) declare(statement, 'function');
  } else if (ts.isClassDeclaration(statement)) declare(statement, 'class');
  else if (ts.isEnumDeclaration(statement)) declare(statement, 'enum');
  else if (ts.isModuleDeclaration(statement)) declare(statement, 'namespace');
  else if (ts.isImportEqualsDeclaration(statement)) declare(statement, 'import');
  else if (ts.isImportDeclaration(statement) && statement.importClause) {
    const { namedBindings } = statement.importClause;
    declare(statement.importClause, 'import');
    if (!namedBindings) return;
    const declarations = ts.isNamespaceImport(namedBindings) ? [namedBindings] : namedBindings.elements;
    for (const declaration of declarations) declare(declaration, 'import');
  }
}

function declareBlockScoped(list: ts.VariableDeclarationList, declare: Declare): void {
  const flags = list.flags & ts.NodeFlags.BlockScoped;
  if (flags)
    for (const declaration of list.declarations) declare(declaration, flags === ts.NodeFlags.Let ? 'let' : 'const');
}
