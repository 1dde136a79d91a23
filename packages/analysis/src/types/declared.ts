import { ts } from 'ts-morph';
import { hostOf } from '../host.ts';
import { bindingOf } from '../syntax/bindings.ts';
import { accessedName, isAccess, isFunction, literalText, methodCall, propertyName, unwrap } from '../syntax/nodes.ts';

/** What annotations say of a value: each type that it may have, with names followed and unions taken apart. */
export type Declared = (ts.Node | 'undefined' | 'unknown')[];

const UNKNOWN: Declared = ['unknown'];
const DEPTH_LIMIT = 16;
const TRANSPARENT_GENERICS = /^(Readonly|Required|Pick|Omit|NonNullable|Promise|Awaited)$/;

/** Reads annotations only. Asking the type checker would mean loading every library that the file imports. */
export function declaredTypes(expression: ts.Node, depth = 0): Declared {
  const node = unwrap(expression as ts.Expression);
  if (depth > DEPTH_LIMIT) return UNKNOWN;
  if (ts.isIdentifier(node)) return typesOfDeclaration(bindingOf(node)?.declaration, depth + 1);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return [ts.findAncestor(node, ts.isClassLike) ?? 'unknown'];
  if (ts.isAwaitExpression(node)) return declaredTypes(node.expression, depth + 1);
  if (ts.isNewExpression(node)) return declaredTypes(node.expression, depth + 1);
  if (ts.isCallExpression(node)) {
    const method = methodCall(node);
    if (method && /^(at|pop|shift|find)$/.test(method.name))
      return [...itemTypes(declaredTypes(method.receiver, depth + 1), depth), 'undefined'];
    return declaredTypes(node.expression, depth + 1).flatMap((callee) => {
      return typeof callee === 'object' && ts.isFunctionLike(callee) ? expand(callee.type, depth + 1) : UNKNOWN;
    });
  }
  if (!isAccess(node)) return UNKNOWN;
  const owners = declaredTypes(node.expression, depth + 1);
  const name = accessedName(node);
  if (name === undefined || /^\d+$/.test(name)) return [...itemTypes(owners, depth + 1), 'undefined'];
  const types = memberTypes(owners, name, depth + 1);
  return ts.isOptionalChain(node) ? [...types, 'undefined'] : types;
}

function typesOfDeclaration(declaration: ts.Node | undefined, depth: number): Declared {
  if (!declaration || depth > DEPTH_LIMIT) return UNKNOWN;
  if (ts.isGetAccessor(declaration)) return expand(declaration.type, depth);
  if (ts.isFunctionLike(declaration) || ts.isClassLike(declaration)) return [declaration];
  if (ts.isImportSpecifier(declaration) || ts.isImportClause(declaration))
    return typesOfDeclaration(imported(declaration, depth), depth + 1);
  const { type, initializer, questionToken } = declaration as Partial<ts.ParameterDeclaration>;
  if (type) return questionToken ? [...expand(type, depth), 'undefined'] : expand(type, depth);
  if (ts.isBindingElement(declaration)) {
    const key = declaration.dotDotDotToken ? undefined : propertyName(declaration.propertyName ?? declaration.name);
    const owners = typesOfDeclaration(declaration.parent.parent, depth + 1);
    const types =
      key !== undefined && ts.isObjectBindingPattern(declaration.parent) ? memberTypes(owners, key, depth) : UNKNOWN;
    return initializer ? types.filter((each) => each !== 'undefined') : types;
  }
  const list = listOfItem(declaration);
  if (list) return itemTypes(declaredTypes(list, depth + 1), depth);
  if (initializer && isFunction(initializer)) return [initializer];
  return initializer && isTypeScript(declaration) ? declaredTypes(initializer, depth + 1) : UNKNOWN;
}

export function isTypeScript(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) === 0;
}

/** The list whose items a loop's variable, or the parameter of an Array method's callback, takes in turn. */
function listOfItem(declaration: ts.Node): ts.Expression | undefined {
  const around = declaration.parent.parent as ts.Node | undefined;
  if (around && ts.isForOfStatement(around)) return around.expression;
  const isFirst = ts.isParameter(declaration) && declaration.parent.parameters[0] === declaration;
  const method = around && isFirst ? methodCall(around) : undefined;
  return method && /^(forEach|map|flatMap|filter|some|every|find)$/.test(method.name) ? method.receiver : undefined;
}

export function itemTypes(lists: Declared, depth: number): Declared {
  return lists.flatMap((list) => {
    if (typeof list === 'string') return list === 'undefined' ? [] : UNKNOWN;
    if (ts.isArrayTypeNode(list)) return expand(list.elementType, depth);
    if (ts.isTupleTypeNode(list)) return list.elements.flatMap((element) => expand(element, depth));
    if (isRecord(list)) return expand(list.typeArguments?.[1], depth);
    const isList = ts.isTypeReferenceNode(list) && /^(Readonly)?(Array|Set)$/.test(list.typeName.getText());
    return isList ? expand(list.typeArguments?.[0], depth) : UNKNOWN;
  });
}

function memberTypes(owners: Declared, name: string, depth: number): Declared {
  return owners.flatMap((owner): Declared => {
    if (owner === 'undefined') return [];
    return isRecord(owner)
      ? [...itemTypes([owner], depth), 'undefined']
      : typesOfDeclaration(findMember(owner, name, depth), depth + 1);
  });
}

function isRecord(type: Declared[number]): type is ts.TypeReferenceNode {
  return typeof type !== 'string' && ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Record';
}

function findMember(owner: Declared[number], name: string, depth: number): ts.Node | undefined {
  if (typeof owner === 'string' || depth > DEPTH_LIMIT) return undefined;
  const { members = [], heritageClauses = [] } = owner as Partial<ts.ClassLikeDeclaration>;
  const own = [...members].flatMap((member): readonly ts.NamedDeclaration[] =>
    ts.isConstructorDeclaration(member) ? member.parameters : [member],
  );
  const bases = ts.isIntersectionTypeNode(owner) ? owner.types : [...heritageClauses].flatMap(({ types }) => types);
  const found = own.find((member) => propertyName(member.name) === name);
  if (found) return found;
  const inherited = bases.flatMap((base) => expand(base, depth + 4));
  return inherited.map((base) => findMember(base, name, depth + 4)).find(Boolean);
}

function expand(type: ts.Node | undefined, depth: number): Declared {
  if (!type || depth > DEPTH_LIMIT) return UNKNOWN;
  if (ts.isUnionTypeNode(type)) return type.types.flatMap((each) => expand(each, depth + 1));
  const isReadonly = ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.ReadonlyKeyword;
  if (ts.isParenthesizedTypeNode(type) || ts.isTypeAliasDeclaration(type) || isReadonly)
    return expand(type.type, depth + 1);
  const isNull = ts.isLiteralTypeNode(type) && type.literal.kind === ts.SyntaxKind.NullKeyword;
  if (isNull || type.kind === ts.SyntaxKind.UndefinedKeyword) return ['undefined'];
  if (ts.isIndexedAccessTypeNode(type)) return indexed(type, depth + 1);
  if (ts.isTypeOperatorNode(type) && ts.isTypeQueryNode(type.type)) return keysOf(constantOf(type.type));
  if (!ts.isTypeReferenceNode(type) && !ts.isExpressionWithTypeArguments(type)) return [type];
  const name = ts.isTypeReferenceNode(type) ? type.typeName : type.expression;
  const declaration = ts.isIdentifier(name) ? typeNamed(name.text, name, depth) : undefined;
  if (declaration) return expand(declaration, depth + 1);
  return TRANSPARENT_GENERICS.test(name.getText()) ? expand(type.typeArguments?.[0], depth + 1) : [type];
}

/** `Options['mode']` and `(typeof MODES)[number]`. */
function indexed({ objectType, indexType }: ts.IndexedAccessTypeNode, depth: number): Declared {
  const owners = expand(objectType, depth);
  const key =
    ts.isLiteralTypeNode(indexType) && ts.isStringLiteral(indexType.literal) ? indexType.literal.text : undefined;
  if (key !== undefined) return memberTypes(owners, key, depth);
  const [owner] = owners;
  const list = typeof owner === 'object' && ts.isTypeQueryNode(owner) ? constantOf(owner) : undefined;
  return list && ts.isArrayLiteralExpression(list) && ts.isAsExpression(list.parent) ? [...list.elements] : UNKNOWN;
}

function constantOf({ exprName }: ts.TypeQueryNode): ts.Expression | undefined {
  const declaration = ts.isIdentifier(exprName) ? bindingOf(exprName)?.declaration : undefined;
  const isInferred = declaration && ts.isVariableDeclaration(declaration) && !declaration.type;
  return isInferred && declaration.initializer ? unwrap(declaration.initializer) : undefined;
}

function keysOf(object: ts.Expression | undefined): Declared {
  if (!object || !ts.isObjectLiteralExpression(object)) return UNKNOWN;
  return object.properties.map(({ name }) => (name && propertyName(name) !== undefined ? name : 'unknown'));
}

function typeNamed(name: string, place: ts.Node, depth: number): ts.Node | undefined {
  for (let scope: ts.Node | undefined = place; scope; scope = scope.parent) {
    const { statements = [], typeParameters = [] } = scope as {
      statements?: readonly ts.Node[];
      typeParameters?: readonly ts.TypeParameterDeclaration[];
    };
    const parameter = typeParameters.find((each) => each.name.text === name);
    if (parameter) return parameter.constraint;
    const found = statements.find((statement) => declaresType(statement, name));
    if (found) return found;
  }
  const declaration = ts.isIdentifier(place) ? bindingOf(place)?.declaration : undefined;
  return declaration && (ts.isImportSpecifier(declaration) || ts.isImportClause(declaration))
    ? imported(declaration, depth)
    : undefined;
}

function declaresType(statement: ts.Node, name: string): boolean {
  const isType =
    ts.isInterfaceDeclaration(statement) ||
    ts.isTypeAliasDeclaration(statement) ||
    ts.isEnumDeclaration(statement) ||
    ts.isClassDeclaration(statement);
  return isType && statement.name?.text === name;
}

function imported(entry: ts.ImportSpecifier | ts.ImportClause, depth: number): ts.Node | undefined {
  const name = ts.isImportSpecifier(entry) ? (entry.propertyName ?? entry.name).text : (entry.name?.text ?? '');
  return exportedFrom(ts.findAncestor(entry, ts.isImportDeclaration)?.moduleSpecifier, name, depth + 1);
}

function exportedFrom(specifier: ts.Expression | undefined, name: string, depth: number): ts.Node | undefined {
  if (!specifier || depth > DEPTH_LIMIT || !isTypeScript(specifier)) return undefined;
  const host = hostOf(specifier);
  const path = host.resolve(literalText(specifier) ?? '', specifier.getSourceFile().fileName);
  const statements = (path === undefined ? undefined : host.load(path))?.statements ?? [];
  for (const statement of statements) {
    if (declaresType(statement, name) || (ts.isFunctionDeclaration(statement) && statement.name?.text === name))
      return statement;
    if (!ts.isExportDeclaration(statement)) continue;
    const { exportClause: clause, moduleSpecifier } = statement;
    const entry =
      clause && ts.isNamedExports(clause) ? clause.elements.find((each) => each.name.text === name) : undefined;
    const found =
      !clause || entry ? exportedFrom(moduleSpecifier, entry?.propertyName?.text ?? name, depth + 4) : undefined;
    if (found) return found;
  }
  return undefined;
}
