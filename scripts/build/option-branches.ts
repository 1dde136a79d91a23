import ts from 'typescript';
import { SEPARABLE_OPTIONS } from '../../packages/engine/src/runtime-copy/parts.ts';

/** The names under which the runtime holds a caller's options. */
const HOLDERS = new Set(['options', 'asked', 'own']);

/**
 * The options without which a statement does nothing, if there are any: it is an `if` with no `else` whose condition
 * needs one of them, or a loop over nothing but such an `if`. `stderr=stdout` stands for that option with that value.
 * The list is empty under `if (IS_WHOLE)`, which only a copy with every option keeps.
 */
export function optionsNeededBy(statement: ts.Node): string[] | undefined {
  if (ts.isForOfStatement(statement)) return optionsNeededBy(statement.statement);
  return ts.isIfStatement(statement) && !statement.elseStatement ? neededToHold(statement.expression) : undefined;
}

function neededToHold(condition: ts.Expression): string[] | undefined {
  if (ts.isParenthesizedExpression(condition)) return neededToHold(condition.expression);
  if (ts.isIdentifier(condition) && condition.text === 'IS_WHOLE') return [];
  const option = optionAt(condition);
  if (option !== undefined) return [option];
  if (!ts.isBinaryExpression(condition)) return undefined;
  const { left, right, operatorToken } = condition;
  const compared = optionAt(left);
  switch (operatorToken.kind) {
    case ts.SyntaxKind.AmpersandAmpersandToken:
      return neededToHold(left);
    case ts.SyntaxKind.BarBarToken: {
      const [first, second] = [neededToHold(left), neededToHold(right)];
      return first && second && [...first, ...second];
    }
    case ts.SyntaxKind.ExclamationEqualsToken:
      return compared !== undefined && right.kind === ts.SyntaxKind.NullKeyword ? [compared] : undefined;
    case ts.SyntaxKind.EqualsEqualsEqualsToken:
      return compared !== undefined && ts.isStringLiteral(right) ? [`${compared}=${right.text}`] : undefined;
    default:
      return undefined;
  }
}

function optionAt(node: ts.Expression): string | undefined {
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const holder = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
  const isOption = HOLDERS.has(holder.getText()) && SEPARABLE_OPTIONS.includes(node.name.text);
  return isOption ? node.name.text : undefined;
}
