import { dottedName, isGlobal, methodCall, wrapped } from '@debash/analysis';
import { build, type Expression, ignoresFinalNewlines, picksFilledLines } from '@debash/translate';
import { ts } from 'ts-morph';

/** One thing that the program does to a value, such as `.trim()` or `=== 'yes'`, lifted into the code tree. */
export interface Step {
  node: ts.Expression;
  around(value: Expression): Expression;
}

type Operator = Extract<Expression, { kind: 'binary' }>['operator'];

const { SyntaxKind } = ts;

const METHODS = new Set(
  'endsWith filter find includes join map pop replace slice some split startsWith toLowerCase toString toUpperCase trim trimEnd trimRight'.split(
    ' ',
  ),
);

const FUNCTIONS = new Set(
  'Boolean Number String parseInt parseFloat Number.parseInt Number.parseFloat JSON.parse'.split(' '),
);

const OPERATORS = new Map<ts.SyntaxKind, Operator>([
  [SyntaxKind.EqualsEqualsEqualsToken, '==='],
  [SyntaxKind.ExclamationEqualsEqualsToken, '!=='],
  [SyntaxKind.LessThanToken, '<'],
  [SyntaxKind.LessThanEqualsToken, '<='],
  [SyntaxKind.GreaterThanToken, '>'],
  [SyntaxKind.GreaterThanEqualsToken, '>='],
  [SyntaxKind.PlusToken, '+'],
  [SyntaxKind.MinusToken, '-'],
  [SyntaxKind.AmpersandAmpersandToken, '&&'],
  [SyntaxKind.BarBarToken, '||'],
]);

/** Between two strings these are the strict ones. */
const LOOSE_OPERATORS = new Map<ts.SyntaxKind, Operator>([
  [SyntaxKind.EqualsEqualsToken, '==='],
  [SyntaxKind.ExclamationEqualsToken, '!=='],
]);

/** What is done to the text, from the inside out, for as long as that involves nothing but constants. */
export function stepsAfter(text: ts.Expression): Step[] {
  const steps: Step[] = [];
  for (let step = stepAround(text, true); step && !holdsComment(step.node, text);) {
    steps.push(step);
    const isText = /^(trim|toLowerCase$|toUpperCase$)/.test(methodCall(step.node)?.name ?? '');
    step = stepAround(step.node, isText);
  }
  return steps;
}

/** Whether the steps come to the same, however many newlines the text ends with. */
export function ignoreFinalNewlines([first, second]: readonly Step[]): boolean {
  const once = first?.around(build.local('text'));
  return (
    once !== undefined &&
    (ignoresFinalNewlines(once) || (second !== undefined && picksFilledLines(second.around(once))))
  );
}

export function callOn(receiver: ts.Expression) {
  const outer = wrapped(receiver);
  const method = methodCall(outer.parent.parent);
  return method?.receiver === outer ? method : undefined;
}

function stepAround(inner: ts.Expression, isText: boolean): Step | undefined {
  let outer = inner;
  while (ts.isParenthesizedExpression(outer.parent)) outer = outer.parent;
  const node = callOn(outer)?.receiver === outer ? callOn(outer)?.call : outer.parent;
  if (!node || !ts.isExpression(node) || isWritten(node)) return undefined;
  const lifted = (value: Expression) => lift(node, (part) => (part === outer ? value : undefined), isText);
  const isLogical = ts.isBinaryExpression(node) && /^(&&|\|\|)$/.test(OPERATORS.get(node.operatorToken.kind) ?? '');
  if (isLogical || !lifted(build.local('value'))) return undefined;
  return { node, around: (value) => lifted(value) ?? value };
}

function isWritten(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent))
    return (
      parent.left === node &&
      parent.operatorToken.kind >= SyntaxKind.FirstAssignment &&
      parent.operatorToken.kind <= SyntaxKind.LastAssignment
    );
  return ts.isDeleteExpression(parent) || ts.isPostfixUnaryExpression(parent) || ts.isOptionalChain(parent);
}

/** A comment among the steps would lose its place. */
function holdsComment(node: ts.Node, except: ts.Node): boolean {
  const { text } = node.getSourceFile();
  const hasTrivia = (token: ts.Node) => token.pos > node.pos && text.slice(token.pos, token.getStart()).trim() !== '';
  const search = (part: ts.Node): boolean => hasTrivia(part) || (part !== except && part.getChildren().some(search));
  return search(node);
}

/** The user's expression as code, if it is made only of what `known` gives, constants, and plain methods. */
function lift(
  node: ts.Expression,
  known: (node: ts.Expression) => Expression | undefined,
  isText = false,
): Expression | undefined {
  const given = known(node) ?? constantOf(node);
  if (given || ts.isOptionalChain(node)) return given;
  const all = (parts: readonly ts.Expression[], make: (first: Expression, ...rest: Expression[]) => Expression) => {
    const lifted = parts.flatMap((part) => lift(part, known) ?? []);
    const [first, ...rest] = lifted;
    return first && lifted.length === parts.length ? make(first, ...rest) : undefined;
  };
  if (ts.isParenthesizedExpression(node)) return lift(node.expression, known);
  if (ts.isArrowFunction(node)) return liftCallback(node);
  if (ts.isCallExpression(node) && !node.typeArguments) {
    if (functionOf(node.expression)) return all([node.expression, ...node.arguments], build.call);
    const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression : undefined;
    if (!callee || !METHODS.has(callee.name.text)) return undefined;
    return all([callee.expression, ...node.arguments], (object, ...args) =>
      build.method(object, callee.name.text, ...args),
    );
  }
  if (ts.isPropertyAccessExpression(node))
    return node.name.text === 'length' ? all([node.expression], (object) => build.member(object, 'length')) : undefined;
  if (ts.isElementAccessExpression(node) && ts.isNumericLiteral(node.argumentExpression)) {
    const at = Number(node.argumentExpression.text);
    return all([node.expression], (object) => build.index(object, at));
  }
  if (ts.isPrefixUnaryExpression(node)) {
    const operator =
      node.operator === SyntaxKind.PlusToken ? '+' : node.operator === SyntaxKind.ExclamationToken ? '!' : undefined;
    return operator && all([node.operand], (value) => ({ kind: 'unary', operator, value }));
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  const operator =
    OPERATORS.get(kind) ?? (isText && ts.isStringLiteralLike(node.right) ? LOOSE_OPERATORS.get(kind) : undefined);
  return operator && all([node.left, node.right], (left, right = left) => build.binary(left, operator, right));
}

function constantOf(node: ts.Expression): Expression | undefined {
  if (ts.isStringLiteralLike(node)) return build.literal(node.text);
  if (ts.isNumericLiteral(node)) return build.literal(Number(node.text));
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken && ts.isNumericLiteral(node.operand))
    return build.literal(-Number(node.operand.text));
  if (!ts.isRegularExpressionLiteral(node)) return functionOf(node);
  const end = node.text.lastIndexOf('/');
  return build.regex(node.text.slice(1, end), node.text.slice(end + 1));
}

function functionOf(node: ts.Expression): Expression | undefined {
  const [root = '', name] = FUNCTIONS.has(dottedName(node) ?? '') ? (dottedName(node)?.split('.') ?? []) : [];
  const first = ts.isPropertyAccessExpression(node) ? node.expression : node;
  if (root === '' || !isGlobal(first, root)) return undefined;
  return name === undefined ? build.global(root) : build.member(build.global(root), name);
}

/** An arrow that gives something of its one parameter alone. */
function liftCallback({ parameters, body, modifiers, type }: ts.ArrowFunction): Expression | undefined {
  const [only, ...others] = parameters;
  if (!only || others.length > 0 || modifiers || type || ts.isBlock(body)) return undefined;
  if (!ts.isIdentifier(only.name) || only.initializer || only.dotDotDotToken) return undefined;
  const name = only.name.text;
  const lifted = lift(body, (part) => (ts.isIdentifier(part) && part.text === name ? build.local(name) : undefined));
  return lifted && build.arrow([name], lifted);
}
