import { ts } from 'ts-morph';
import { alwaysExits, unwrap } from './nodes.ts';

const { SyntaxKind } = ts;

/** A test with no `!` around it, and how it came out. */
export interface Condition {
  test: ts.Expression;
  holds: boolean;
}

/** What is known wherever the node runs: from branches around it, and from earlier ones that leave. */
export function conditionsAt(place: ts.Node): Condition[] {
  const conditions: Condition[] = [];
  for (let node = place; !ts.isSourceFile(node); node = node.parent) conditions.push(...conditionsOn(node));
  return conditions;
}

function conditionsOn(node: ts.Node): Condition[] {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node !== parent.expression)
    return split(parent.expression, node === parent.thenStatement);
  if (ts.isConditionalExpression(parent) && node !== parent.condition)
    return split(parent.condition, node === parent.whenTrue);
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    const { kind } = parent.operatorToken;
    const isAnd = kind === SyntaxKind.AmpersandAmpersandToken;
    return isAnd || kind === SyntaxKind.BarBarToken ? split(parent.left, isAnd) : [];
  }
  if (!ts.isBlock(parent) && !ts.isSourceFile(parent) && !ts.isCaseClause(parent)) return [];
  if (ts.isFunctionDeclaration(node)) return [];
  return parent.statements.flatMap((earlier) => {
    if (earlier.end > node.pos || !ts.isIfStatement(earlier)) return [];
    if (alwaysExits(earlier.thenStatement)) return split(earlier.expression, false);
    return alwaysExits(earlier.elseStatement) ? split(earlier.expression, true) : [];
  });
}

function split(expression: ts.Expression, holds: boolean): Condition[] {
  const test = unwrap(expression);
  if (ts.isPrefixUnaryExpression(test) && test.operator === SyntaxKind.ExclamationToken)
    return split(test.operand, !holds);
  const both = holds ? SyntaxKind.AmpersandAmpersandToken : SyntaxKind.BarBarToken;
  if (ts.isBinaryExpression(test) && test.operatorToken.kind === both)
    return [...split(test.left, holds), ...split(test.right, holds)];
  return [{ test, holds }];
}

/** The two sides of `===`, `==`, `!==` or `!=`, and whether the condition says that they are equal. */
export function equalityIn({ test, holds }: Condition): { sides: ts.Expression[]; equal: boolean } | undefined {
  const operator = ts.isBinaryExpression(test) ? (ts.tokenToString(test.operatorToken.kind) ?? '') : '';
  if (!ts.isBinaryExpression(test) || !/^[=!]==?$/.test(operator)) return undefined;
  return { sides: [unwrap(test.left), unwrap(test.right)], equal: operator.startsWith('=') === holds };
}

export function isNothing(node: ts.Node): boolean {
  return node.kind === SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === 'undefined');
}
