import { enclosingFunction, wrapped } from '@debash/analysis';
import { ts } from 'ts-morph';

/** Whether the value goes straight into a variable or a function's result whose type is left to be inferred. */
export function isTypeInferred(expression: ts.Expression): boolean {
  const { parent } = expression;
  if (ts.isVariableDeclaration(parent)) return !parent.type;
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return !enclosingFunction(expression)?.type;
  return false;
}

/** In TypeScript, whether a type may be written for the value, which something of another shape would not fit. */
export function isTypeWritten(expression: ts.Expression): boolean {
  const { parent } = wrapped(expression);
  if (ts.isAssertionExpression(expression.parent) || ts.isSatisfiesExpression(expression.parent)) return true;
  if (ts.isPropertyAccessExpression(parent) || ts.isExpressionStatement(parent)) return false;
  return !isTypeInferred(wrapped(expression));
}
