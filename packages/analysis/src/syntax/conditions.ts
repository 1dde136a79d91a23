import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import { alwaysExits, dottedName, unwrap } from './nodes.ts';

const { SyntaxKind } = ts;

export interface Condition {
  test: ts.Expression;
  holds: boolean;
}

/** The tests whose outcome is known wherever `place` runs, with `!`, `&&` and `||` taken apart. */
export function conditionsAt(place: ts.Node): Condition[] {
  const conditions: Condition[] = [];
  const add = (expression: ts.Expression, holds: boolean): void => {
    const test = unwrap(expression);
    const joiner = holds ? SyntaxKind.AmpersandAmpersandToken : SyntaxKind.BarBarToken;
    if (ts.isPrefixUnaryExpression(test) && test.operator === SyntaxKind.ExclamationToken) add(test.operand, !holds);
    else if (ts.isBinaryExpression(test) && test.operatorToken.kind === joiner)
      for (const side of [test.left, test.right]) add(side, holds);
    else conditions.push({ test, holds });
  };
  for (let node = place; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (ts.isIfStatement(parent) && node !== parent.expression) add(parent.expression, node === parent.thenStatement);
    else if (ts.isConditionalExpression(parent) && node !== parent.condition)
      add(parent.condition, node === parent.whenTrue);
    else if (ts.isBinaryExpression(parent) && node === parent.right) {
      const { kind } = parent.operatorToken;
      if (kind === SyntaxKind.AmpersandAmpersandToken || kind === SyntaxKind.BarBarToken)
        add(parent.left, kind !== SyntaxKind.BarBarToken);
    } else if ((ts.isBlock(parent) || ts.isSourceFile(parent)) && !ts.isFunctionDeclaration(node)) {
      for (const { test, holds } of barriersIn(parent)) if (test.pos < node.pos) add(test, holds);
    }
  }
  return conditions;
}

const BARRIER_LIMIT = 20;

/** The tests that a block does not get past unless they come out one way: early exits and assertions. */
const barriersIn = memoize(({ statements }: ts.Block | ts.SourceFile) =>
  statements
    .flatMap((statement): Condition[] => {
      if (ts.isIfStatement(statement))
        return alwaysExits(statement.thenStatement) ? [{ test: statement.expression, holds: false }] : [];
      const call = ts.isExpressionStatement(statement) ? statement.expression : undefined;
      const asserts =
        call && ts.isCallExpression(call) && /^(assert(\.ok)?|invariant)$/.test(dottedName(call.expression) ?? '');
      return asserts && call.arguments[0] ? [{ test: call.arguments[0], holds: true }] : [];
    })
    .slice(0, BARRIER_LIMIT),
);

/** The two sides of `===`, `==`, `!==` or `!=`, and whether the condition says that they are equal. */
export function equalityIn({ test, holds }: Condition): { sides: ts.Expression[]; equal: boolean } | undefined {
  const operator = ts.isBinaryExpression(test) ? (ts.tokenToString(test.operatorToken.kind) ?? '') : '';
  if (!ts.isBinaryExpression(test) || !/^[=!]==?$/.test(operator)) return undefined;
  return { sides: [unwrap(test.left), unwrap(test.right)], equal: operator.startsWith('=') === holds };
}

export function isNothing(node: ts.Node): boolean {
  return node.kind === SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === 'undefined');
}
