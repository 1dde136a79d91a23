import { ts } from 'ts-morph';
import type { Use } from '../flow/trace.ts';
import { bindingOf } from '../syntax/bindings.ts';
import { type Condition, conditionsAt, equalityIn, isNothing } from '../syntax/conditions.ts';
import { dottedName, isAccess, literalText, unwrap } from '../syntax/nodes.ts';

/** Whether the code only runs where the command has succeeded, given the places that hold its error and its status. */
export function runsOnSuccess(place: ts.Node, errors: ReadonlySet<ts.Node>, statuses: ReadonlySet<ts.Node>): boolean {
  return conditionsAt(place).some((condition) => {
    const equality = equalityIn(condition);
    if (!equality) return !condition.holds && errors.has(condition.test);
    const { sides, equal } = equality;
    const isZero = (side: ts.Expression) => literalText(side) === '0';
    return equal && (sides.some(isNothing) ? errors : sides.some(isZero) ? statuses : new Set()).has(condition.test);
  });
}

/** The conditions that a value takes part in, as `runsOnSuccess` looks them up. */
export function testsIn(uses: readonly Use[]): ReadonlySet<ts.Node> {
  const tests = uses.filter(({ kind }) => kind === 'tested' || kind === 'compared');
  return new Set(tests.map(({ node }) => unwrap(node as ts.Expression)));
}

/** Whether the use would throw, were the value absent: something is read from it, or it is written to a stream. */
export function needsPresence(use: Use): boolean {
  const { node } = use;
  if (use.kind === 'read') return isAccess(node) && !node.questionDotToken && isUnguarded(node.expression);
  const isWritten = use.kind === 'handed' && use.to.endsWith('.write') && use.trail.layers.length === 0;
  const written = isWritten ? use.call?.arguments?.[0] : undefined;
  return written !== undefined && isUnguarded(written);
}

function isUnguarded(value: ts.Expression): boolean {
  const name = dottedName(value);
  if (name === undefined) return isAccess(unwrap(value)) || ts.isCallExpression(unwrap(value));
  const isPresent = (condition: Condition) => {
    const equality = equalityIn(condition);
    if (!equality) return condition.holds && mentions(condition.test, name);
    const isTyped = equality.sides.some((side) => ts.isTypeOfExpression(side) && mentions(side.expression, name));
    return isTyped || (!equality.equal && equality.sides.some((side) => mentions(side, name)));
  };
  return !hasFallback(value) && !conditionsAt(value).some(isPresent);
}

function mentions(test: ts.Expression, name: string): boolean {
  if (ts.isCallExpression(test)) return test.arguments.some((argument) => dottedName(argument) === name);
  if (ts.isBinaryExpression(test)) return name === `${dottedName(test.right)}.${literalText(test.left)}`;
  return dottedName(test) === name;
}

/** As in `const text = error.stderr || ''`, and `const { stderr = '' } = error`. */
function hasFallback(receiver: ts.Expression): boolean {
  const declaration = ts.isIdentifier(receiver) ? bindingOf(receiver)?.declaration : undefined;
  if (!declaration) return false;
  if (!ts.isVariableDeclaration(declaration)) return (declaration as ts.BindingElement).initializer !== undefined;
  const value = declaration.initializer && unwrap(declaration.initializer);
  return value !== undefined && (ts.isBinaryExpression(value) || ts.isConditionalExpression(value));
}

/** Whether the read only happens for errors of a class of their own, which one from a process is not. */
export function isForOtherErrors({ node }: Use): boolean {
  const name = isAccess(node) ? dottedName(node.expression) : undefined;
  return conditionsAt(node).some(({ test, holds }) => {
    if (!holds || !ts.isBinaryExpression(test) || test.operatorToken.kind !== ts.SyntaxKind.InstanceOfKeyword)
      return false;
    const isGeneral = /^(Error|Object)$|Exec|Process|Command|Spawn/.test(dottedName(test.right) ?? 'Error');
    return name !== undefined && dottedName(test.left) === name && !isGeneral;
  });
}
