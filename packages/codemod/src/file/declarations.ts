import { isRequire, literalText, propertyName, unwrap } from '@debash/analysis';
import { ts } from 'ts-morph';

/** A top-level `import`, or a variable that takes a `require`. */
export interface ModuleDeclaration {
  statement: ts.Statement;
  specifier: string;
  /** The name of the whole module. */
  whole: ts.Identifier | undefined;
  /** The braces, to which more names can be added. */
  list: ts.NamedImports | ts.ObjectBindingPattern | undefined;
  /** The local names of exports. */
  names: Map<string, ts.Identifier>;
}

export function moduleDeclarationsIn(file: ts.SourceFile): ModuleDeclaration[] {
  return file.statements.flatMap((statement): ModuleDeclaration[] => {
    if (ts.isImportDeclaration(statement)) return statement.importClause?.phaseModifier ? [] : [fromImport(statement)];
    if (!ts.isVariableStatement(statement)) return [];
    return statement.declarationList.declarations.flatMap((declaration) => fromRequire(declaration, statement) ?? []);
  });
}

function fromImport(statement: ts.ImportDeclaration): ModuleDeclaration {
  const { name, namedBindings } = statement.importClause ?? {};
  const list = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings : undefined;
  const whole = namedBindings && ts.isNamespaceImport(namedBindings) ? namedBindings.name : name;
  const values = list?.elements.filter(({ isTypeOnly }) => !isTypeOnly) ?? [];
  const names = new Map(values.map((element) => [(element.propertyName ?? element.name).text, element.name]));
  return { statement, specifier: literalText(statement.moduleSpecifier) ?? '', whole, list, names };
}

function fromRequire(
  { name, initializer }: ts.VariableDeclaration,
  statement: ts.Statement,
): ModuleDeclaration | undefined {
  const call = initializer && unwrap(initializer);
  const specifier = call && isRequire(call) ? literalText(call.arguments[0]) : undefined;
  if (specifier === undefined || ts.isArrayBindingPattern(name)) return undefined;
  if (ts.isIdentifier(name)) return { statement, specifier, whole: name, list: undefined, names: new Map() };
  const names = new Map<string, ts.Identifier>();
  for (const element of name.elements) {
    const key = propertyName(element.propertyName ?? element.name);
    if (key !== undefined && ts.isIdentifier(element.name) && !element.dotDotDotToken) names.set(key, element.name);
  }
  return {
    statement,
    specifier,
    whole: undefined,
    list: name.elements.some(({ dotDotDotToken }) => dotDotDotToken) ? undefined : name,
    names,
  };
}

export function isSameModule(left: string, right: string): boolean {
  return left.replace(/^node:/, '') === right.replace(/^node:/, '');
}
