import { ts } from 'ts-morph';
import { lookUp, writesTo } from '../syntax/bindings.ts';
import { type Condition, conditionsAt } from '../syntax/conditions.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import {
  accessedName,
  alwaysExits,
  contains,
  dottedName,
  enclosingFunction,
  isAccess,
  isWritten,
  literalText,
  methodCall,
  unwrap,
} from '../syntax/nodes.ts';
import { admitsOnlyHarmless, matchesAllHarmful, regexOf } from './patterns.ts';
import { isPlainIn } from './query.ts';

const { SyntaxKind } = ts;

/** Whether an earlier expression reads the same variable or property as a use, with no assignment in between. */
export function isSameValue(earlier: ts.Expression, use: ts.Expression): boolean {
  const name = dottedName(use);
  if (name === undefined || dottedName(earlier) !== name) return false;
  const binding = lookUp(name.replace(/\..*/, ''), use);
  if (binding && earlier.pos < binding.declaration.pos) return false;
  const writes: ts.Node[] = binding ? [...writesTo(binding)] : [];
  const { accesses } = inventoryOf(use.getSourceFile());
  for (let access = unwrap(use); isAccess(access); access = unwrap(access.expression)) {
    const path = dottedName(access);
    const alike = accesses.get(accessedName(access) ?? '') ?? [];
    writes.push(...alike.filter((each) => isWritten(each) && dottedName(each) === path));
  }
  const home = enclosingFunction(earlier);
  return !writes.some(
    (write) => write.pos > earlier.pos || (home && contains(home, write) && enclosingFunction(write) !== home),
  );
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
    (conditionsAt(use).some((condition) => validates(condition, isValue, isHarmlessList)) || isCaseOf(use, isValue))
  );
}

function isWord(node: ts.Expression): boolean {
  const text = literalText(node);
  return text !== undefined && text !== '' && isPlainIn('none', text);
}

/** Whether the use stands in a `switch` on the value, where only cases for plain words lead. */
function isCaseOf(use: ts.Node, isValue: (node: ts.Expression) => boolean): boolean {
  const clause = ts.findAncestor(use, ts.isCaseClause);
  if (!clause || !isValue(clause.parent.parent.expression)) return false;
  const before = clause.parent.clauses.filter(({ pos }) => pos < clause.pos);
  const leading = before.slice(before.findLastIndex(({ statements }) => alwaysExits(statements.at(-1))) + 1);
  return [...leading, clause].every((each) => ts.isCaseClause(each) && isWord(each.expression));
}

function validates(
  { test, holds }: Condition,
  isValue: (node: ts.Expression | undefined) => boolean,
  isHarmlessList: (list: ts.Expression) => boolean,
): boolean {
  const shows = (part: ts.Expression, outcome = holds) =>
    validates({ test: unwrap(part), holds: outcome }, isValue, isHarmlessList);
  if (ts.isPrefixUnaryExpression(test))
    return test.operator === SyntaxKind.ExclamationToken && shows(test.operand, !holds);
  if (ts.isBinaryExpression(test)) {
    const { left, right } = test;
    const operator = ts.tokenToString(test.operatorToken.kind) ?? '';
    if (operator === (holds ? '||' : '&&')) return shows(left) && shows(right);
    const asserts = operator.startsWith(holds ? '==' : '!=');
    if (ts.isTypeOfExpression(left)) return asserts && isValue(left.expression) && literalText(right) === 'number';
    return asserts && ((isValue(left) && isWord(right)) || (isValue(right) && isWord(left)));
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
