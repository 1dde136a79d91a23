import { ts } from 'ts-morph';
import { lookUp, writesTo } from '../syntax/bindings.ts';
import { alwaysExits, dottedName, literalText, methodCall, unwrap } from '../syntax/nodes.ts';
import { admitsOnlyHarmless, matchesAllHarmful, regexOf } from './patterns.ts';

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
    } else if (ts.isBlock(parent) && !ts.isFunctionDeclaration(node)) {
      for (const { pos, expression } of exitsOf(parent)) if (pos < node.pos) add(expression, false);
    }
  }
  return conditions;
}

const exits = new WeakMap<ts.Block, ts.IfStatement[]>();
const EXIT_LIMIT = 20;

function exitsOf(block: ts.Block): ts.IfStatement[] {
  const found =
    exits.get(block) ??
    block.statements
      .filter(ts.isIfStatement)
      .filter(({ thenStatement }) => alwaysExits(thenStatement))
      .slice(0, EXIT_LIMIT);
  exits.set(block, found);
  return found;
}

/** Whether an earlier expression reads the same variable or property as a use, with no assignment in between. */
export function isSameValue(earlier: ts.Expression, use: ts.Expression): boolean {
  const name = dottedName(use);
  const binding = name === undefined ? undefined : lookUp(name.replace(/\..*/, ''), use);
  if (!binding || dottedName(earlier) !== name || earlier.pos < binding.declaration.pos) return false;
  return !writesTo(binding).some(({ pos }) => pos > earlier.pos);
}

/** Whether a test on the way to this use has shown that the value holds nothing a shell would read. */
export function isValidated(use: ts.Expression, isHarmlessList: (list: ts.Expression) => boolean): boolean {
  const isValue = (node: ts.Expression | undefined): boolean => {
    const inner =
      node && ts.isCallExpression(node) && dottedName(node.expression) === 'String' ? node.arguments[0] : node;
    return inner !== undefined && isSameValue(inner, use);
  };
  return (
    dottedName(use) !== undefined &&
    conditionsAt(use).some((condition) => validates(condition, isValue, isHarmlessList))
  );
}

function validates(
  { test, holds }: Condition,
  isValue: (node: ts.Expression | undefined) => boolean,
  isHarmlessList: (list: ts.Expression) => boolean,
): boolean {
  if (ts.isBinaryExpression(test)) {
    const operator = ts.tokenToString(test.operatorToken.kind) ?? '';
    const asserts = operator.startsWith(holds ? '==' : '!=');
    return (
      asserts &&
      ts.isTypeOfExpression(test.left) &&
      isValue(test.left.expression) &&
      literalText(test.right) === 'number'
    );
  }
  if (!ts.isCallExpression(test)) return false;
  const [argument] = test.arguments;
  const callee = dottedName(test.expression) ?? '';
  if (/^(Number\.is(Integer|SafeInteger|Finite)|net\.isIP(v[46])?|semver\.valid)$/.test(callee))
    return holds && isValue(argument);
  if (callee === 'isNaN') return !holds && isValue(argument);
  const method = methodCall(test);
  if (method?.name === 'includes' || method?.name === 'has')
    return holds && isValue(argument) && isHarmlessList(method.receiver);
  const [pattern, subject] = method?.name === 'match' ? [argument, method.receiver] : [method?.receiver, argument];
  const regex = method && /^(test|match|exec)$/.test(method.name) && isValue(subject) ? regexOf(pattern) : undefined;
  return regex !== undefined && (holds ? admitsOnlyHarmless(regex) : matchesAllHarmful(regex.source));
}
