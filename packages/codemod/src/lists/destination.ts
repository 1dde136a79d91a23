import {
  callersOf,
  bindingOf,
  type CallSite,
  callSiteAt,
  contains,
  dottedName,
  enclosingFunction,
  externalName,
  functionCalledBy,
  type FunctionNode,
  isAssignment,
  isWritten,
  literalText,
  methodCall,
  parametersOf,
  referencesTo,
  wrapped,
} from '@debash/analysis';
import { ts } from 'ts-morph';
import { isConjunction, isDiscarded, negatedBy } from './text-syntax.ts';

const { SyntaxKind } = ts;

/** Where text goes once it has been put together with whatever stands around it. */
export type Destination =
  { kind: 'sink'; site: CallSite } | { kind: 'name'; name: ts.Identifier } | { kind: 'result'; fn: FunctionNode };

const KEEPS_WORDS = new Set(['join', 'trim', 'filter', 'concat', 'slice']);

/** The largest expression that holds this text as it is. */
function wholeOf(expression: ts.Expression): ts.Expression {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent)) return wholeOf(parent.parent);
  const isOperand =
    (ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.PlusToken) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    (isConjunction(parent) && parent.right === node) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isAwaitExpression(parent) ||
    (ts.isCallExpression(parent) &&
      (methodCall(parent)?.name === 'concat' || externalName(parent.expression) === 'util.format'));
  if (isOperand) return wholeOf(parent as ts.Expression);
  const method = ts.isPropertyAccessExpression(parent) ? methodCall(parent.parent) : undefined;
  return method?.receiver === node && KEEPS_WORDS.has(method.name) ? wholeOf(method.call) : node;
}

export function destinationOf(read: ts.Expression): Destination | undefined {
  const node = wholeOf(read);
  const { parent } = node;
  const named = (name: ts.Node | undefined): Destination | undefined =>
    name && ts.isIdentifier(name) ? { kind: 'name', name } : undefined;
  if (ts.isVariableDeclaration(parent) || ts.isParameter(parent)) return named(parent.name);
  if (isAssignment(parent) && parent.right === node) return named(parent.left);
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const fn = enclosingFunction(node);
    return fn && { kind: 'result', fn };
  }
  if (!ts.isCallExpression(parent) || parent.expression === node) return undefined;
  const method = methodCall(parent);
  if (method?.name === 'push' || method?.name === 'unshift') return named(method.receiver);
  const site = callSiteAt(parent);
  if (site?.via.length === 0)
    return site.command && site.commandNodes.some((each) => contains(each, read)) ? { kind: 'sink', site } : undefined;
  const fn = functionCalledBy(parent.expression);
  const parameters = fn ? parametersOf(fn) : [];
  const parameter = parameters[parent.arguments.indexOf(node)] ?? parameters.find((each) => each.dotDotDotToken);
  return named(parameter?.name);
}

/** The expressions through which the text leaves a destination again. */
export function readsAfter(destination: Destination): readonly ts.Expression[] {
  if (destination.kind === 'sink') return [];
  if (destination.kind === 'result') return callersOf(destination.fn).calls;
  const binding = bindingOf(destination.name);
  return binding ? referencesTo(binding).filter((name) => !isWritten(name)) : [];
}

/** Whether text that goes there may end up in a shell. */
export function leadsToShell(destination: Destination, seen = new Set<object | undefined>()): boolean {
  if (destination.kind === 'sink') return true;
  const key = destination.kind === 'result' ? destination.fn : bindingOf(destination.name);
  if (seen.has(key)) return false;
  seen.add(key);
  return readsAfter(destination).some((read) => {
    const next = destinationOf(read);
    return next !== undefined && leadsToShell(next, seen);
  });
}

/** The last name of a function that shows its arguments to a person, or the object that it is a method of. */
const SHOWS =
  /^(console|log\w*|\w*Log(ger)?|debug|info|warn(ing)?|verbose|trace|silly|notice|print\w*|echo|std(out|err)|spinner|reject|\w*[eE]rror)$/;

/** Whether the text only goes into a log or the message of an error. */
export function isShown(read: ts.Expression, depth = 0): boolean {
  const node = wholeOf(read);
  const { parent } = node;
  if (ts.isThrowStatement(parent)) return true;
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) return isShown(parent.parent, depth);
  if ((ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== node) {
    const names = dottedName(parent.expression)?.split('.') ?? [];
    return names.some((name) => SHOWS.test(name)) || isShown(parent, depth);
  }
  const destination = ts.isVariableDeclaration(parent) && depth < 2 ? destinationOf(read) : undefined;
  return destination !== undefined && readsAfter(destination).every((each) => isShown(each, depth + 1));
}

/** A question whether there is any text. `holds`: it is true if there is. */
export interface Test {
  node: ts.Expression;
  holds: boolean;
  /** It counts or compares, and so would throw or differ for `undefined`. */
  isStrict: boolean;
}

const EMPTY_WHEN = new Map([
  [SyntaxKind.EqualsEqualsEqualsToken, true],
  [SyntaxKind.EqualsEqualsToken, true],
  [SyntaxKind.ExclamationEqualsEqualsToken, false],
  [SyntaxKind.ExclamationEqualsToken, false],
  [SyntaxKind.GreaterThanToken, false],
]);

export function testOf(read: ts.Expression): Test | undefined {
  const { parent: owner } = read;
  const isLength = ts.isPropertyAccessExpression(owner) && owner.name.text === 'length' && !isWritten(owner);
  const node = isLength ? owner : read;
  const { parent } = node;
  if (ts.isBinaryExpression(parent) && parent.left === node && literalText(parent.right) === (isLength ? '0' : '')) {
    const isEmpty = EMPTY_WHEN.get(parent.operatorToken.kind);
    if (isEmpty !== undefined) return { node: parent, holds: !isEmpty, isStrict: true };
  }
  if (negatedBy(parent)) return { node: parent as ts.Expression, holds: false, isStrict: isLength };
  return isCondition(node) ? { node, holds: true, isStrict: isLength } : undefined;
}

function isCondition(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) || negatedBy(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isParenthesizedExpression(parent)) return isCondition(parent);
  if (isConjunction(parent) && parent.left === node)
    return isCondition(parent) || isDiscarded(parent) || ts.isArrayLiteralExpression(parent.parent);
  const isLogical =
    isConjunction(parent) || (ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.BarBarToken);
  return isLogical && isCondition(parent);
}
