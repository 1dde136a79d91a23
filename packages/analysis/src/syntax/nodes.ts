import { ts } from 'ts-morph';

export type FunctionNode = ts.FunctionLikeDeclaration;
export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;
type Transparent =
  ts.ParenthesizedExpression | ts.AsExpression | ts.NonNullExpression | ts.SatisfiesExpression | ts.TypeAssertion;

const { SyntaxKind } = ts;

/** The expression inside parentheses, `as`, `!` and `satisfies`. */
export function unwrap(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (isTransparent(inner)) inner = inner.expression;
  return inner;
}

/** The reverse of `unwrap`: the expression together with all that merely surrounds it. */
export function wrapped(expression: ts.Expression): ts.Expression {
  let outer = expression;
  while (isTransparent(outer.parent)) outer = outer.parent;
  return outer;
}

function isTransparent(node: ts.Node): node is Transparent {
  const { kind } = node;
  return (
    kind === SyntaxKind.ParenthesizedExpression ||
    kind === SyntaxKind.AsExpression ||
    kind === SyntaxKind.NonNullExpression ||
    kind === SyntaxKind.SatisfiesExpression ||
    kind === SyntaxKind.TypeAssertionExpression
  );
}

export function isFunction(node: ts.Node): node is FunctionNode {
  switch (node.kind) {
    case SyntaxKind.FunctionDeclaration:
    case SyntaxKind.FunctionExpression:
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.MethodDeclaration:
    case SyntaxKind.Constructor:
    case SyntaxKind.GetAccessor:
    case SyntaxKind.SetAccessor:
      return true;
    default:
      return false;
  }
}

export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(node.parent, isFunction);
}

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The property that `a.b` or `a['b']` names. */
export function accessedName(access: Access): string | undefined {
  return ts.isPropertyAccessExpression(access) ? access.name.text : literalText(access.argumentExpression);
}

export function propertyName(name: ts.Node | undefined): string | undefined {
  if (!name) return undefined;
  if (ts.isComputedPropertyName(name)) return literalText(name.expression);
  return ts.isMemberName(name) || ts.isStringLiteralLike(name) || ts.isNumericLiteral(name) ? name.text : undefined;
}

export function literalText(expression: ts.Expression | undefined): string | undefined {
  const inner = expression && unwrap(expression);
  return inner && (ts.isStringLiteralLike(inner) || ts.isNumericLiteral(inner)) ? inner.text : undefined;
}

/** `a.b.c` as text, for a chain of plain names. */
export function dottedName(expression: ts.Expression): string | undefined {
  const names: string[] = [];
  let inner = unwrap(expression);
  for (; isAccess(inner); inner = unwrap(inner.expression)) {
    const name = accessedName(inner);
    if (name === undefined) return undefined;
    names.unshift(name);
  }
  if (ts.isIdentifier(inner)) return [inner.text, ...names].join('.');
  if (ts.isMetaProperty(inner)) return ['import', inner.name.text, ...names].join('.');
  return inner.kind === SyntaxKind.ThisKeyword ? ['this', ...names].join('.') : undefined;
}

/** The parts of `receiver.name(…)`. */
export interface Method {
  receiver: ts.Expression;
  name: string;
  call: ts.CallExpression;
}

export function methodCall(node: ts.Node): Method | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const callee = unwrap(node.expression);
  if (!isAccess(callee)) return undefined;
  const name = accessedName(callee);
  return name === undefined ? undefined : { receiver: callee.expression, name, call: node };
}

/** The call of which this expression is the callee. */
export function callOf(callee: ts.Expression): ts.CallExpression | undefined {
  const outer = wrapped(callee);
  return ts.isCallExpression(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

export function isAssignment(
  node: ts.Node,
): node is ts.BinaryExpression & { operatorToken: ts.AssignmentOperatorToken } {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
}

/** The right side of `target = value`. */
export function assignedValue(target: ts.Expression): ts.Expression | undefined {
  const outer = wrapped(target);
  const { parent } = outer;
  const plain = ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.EqualsToken;
  return plain && parent.left === outer ? parent.right : undefined;
}

/** Whether the expression is assigned to, counted up or down, deleted, or the target of a pattern or a loop. */
export function isWritten(expression: ts.Expression): boolean {
  const outer = wrapped(expression);
  const { parent } = outer;
  if (isAssignment(parent)) return parent.left === outer;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === SyntaxKind.PlusPlusToken || parent.operator === SyntaxKind.MinusMinusToken;
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === outer;
  if (ts.isArrayLiteralExpression(parent)) return isWritten(parent);
  if (ts.isSpreadElement(parent)) return ts.isArrayLiteralExpression(parent.parent) && isWritten(parent.parent);
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === outer && isWritten(parent.parent);
  if (ts.isPropertyAssignment(parent)) return parent.initializer === outer && isWritten(parent.parent);
  if (ts.isSpreadAssignment(parent)) return isWritten(parent.parent);
  return ts.isDeleteExpression(parent);
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false);
}

/** For two nodes of one file. */
export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

/** Visits in source order, without recursion. Returning `false` skips the node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | undefined): void {
  const pending = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node) => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false || node.kind <= SyntaxKind.LastToken) continue;
    ts.forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) pending.push(child);
  }
}

/** What a function may return; `undefined` stands for a bare `return`. */
export function returnedBy(fn: FunctionNode): (ts.Expression | undefined)[] {
  if (!fn.body) return [];
  if (!ts.isBlock(fn.body)) return [fn.body];
  const returned: (ts.Expression | undefined)[] = [];
  walk(fn.body, (node) => {
    if (ts.isReturnStatement(node)) returned.push(node.expression);
    return !ts.isExpression(node) && !isFunction(node);
  });
  return returned;
}

/** Whether control cannot run off the end of the statement. */
export function alwaysExits(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return statement.statements.some(alwaysExits);
  if (ts.isIfStatement(statement)) return alwaysExits(statement.thenStatement) && alwaysExits(statement.elseStatement);
  if (ts.isTryStatement(statement)) {
    return alwaysExits(statement.tryBlock) && (!statement.catchClause || alwaysExits(statement.catchClause.block));
  }
  if (ts.isExpressionStatement(statement)) {
    return ts.isCallExpression(statement.expression) && dottedName(statement.expression.expression) === 'process.exit';
  }
  return ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement);
}

export function isRequire(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === 'require';
}

/** A file may be parsed twice: as it is on the disk, and as it is being edited. */
export function isSameNode(left: ts.Node, right: ts.Node): boolean {
  return left === right || (left.pos === right.pos && left.getSourceFile().fileName === right.getSourceFile().fileName);
}
