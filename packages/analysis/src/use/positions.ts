import { ts } from 'ts-morph';
import { enclosingFunction, type FunctionNode, wrapped } from '../syntax/nodes.ts';

const { SyntaxKind } = ts;

/** What the code right around an expression does with its value, whatever kind of value that is. */
export type Position =
  | { kind: 'discarded' | 'tested' | 'converted' | 'other' }
  /** It may become the value of `node`. */
  | { kind: 'passed'; node: ts.Expression; tested: boolean }
  | { kind: 'declared'; name: ts.BindingName }
  | { kind: 'assigned'; node: ts.BinaryExpression }
  | { kind: 'returned'; fn: FunctionNode };

const ASSIGNMENTS = [
  SyntaxKind.EqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
];
const STRICT_COMPARISONS = [SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.ExclamationEqualsEqualsToken];
const LOOSE_COMPARISONS = [SyntaxKind.EqualsEqualsToken, SyntaxKind.ExclamationEqualsToken];

export function positionOf(expression: ts.Expression): Position {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return { kind: 'discarded' };
  if (ts.isBinaryExpression(parent)) return positionInBinary(node, parent);
  if (ts.isConditionalExpression(parent)) {
    return parent.condition === node ? { kind: 'tested' } : { kind: 'passed', node: parent, tested: false };
  }
  if (ts.isVariableDeclaration(parent)) return { kind: 'declared', name: parent.name };
  if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node)) {
    const fn = enclosingFunction(node);
    return fn ? { kind: 'returned', fn } : { kind: 'discarded' };
  }
  if (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent)) return { kind: 'converted' };
  const tested =
    ts.isIfStatement(parent) ||
    ts.isWhileStatement(parent) ||
    ts.isDoStatement(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isTypeQueryNode(parent) ||
    (ts.isPrefixUnaryExpression(parent) && parent.operator === SyntaxKind.ExclamationToken);
  return { kind: tested ? 'tested' : 'other' };
}

function positionInBinary(node: ts.Expression, parent: ts.BinaryExpression): Position {
  const isLeft = parent.left === node;
  const { kind } = parent.operatorToken;
  if (kind === SyntaxKind.CommaToken && isLeft) return { kind: 'discarded' };
  if (kind === SyntaxKind.AmpersandAmpersandToken && isLeft) return { kind: 'tested' };
  switch (kind) {
    case SyntaxKind.CommaToken:
    case SyntaxKind.AmpersandAmpersandToken:
    case SyntaxKind.BarBarToken:
    case SyntaxKind.QuestionQuestionToken:
      return { kind: 'passed', node: parent, tested: isLeft };
    case SyntaxKind.PlusToken:
    case SyntaxKind.PlusEqualsToken:
      return { kind: 'converted' };
  }
  if (ASSIGNMENTS.includes(kind)) {
    return isLeft ? { kind: 'passed', node: parent, tested: true } : { kind: 'assigned', node: parent };
  }
  const other = isLeft ? parent.right : parent.left;
  const withNothing = other.kind === SyntaxKind.NullKeyword || (ts.isIdentifier(other) && other.text === 'undefined');
  const tested = STRICT_COMPARISONS.includes(kind) || (LOOSE_COMPARISONS.includes(kind) && withNothing);
  return { kind: tested ? 'tested' : 'other' };
}
