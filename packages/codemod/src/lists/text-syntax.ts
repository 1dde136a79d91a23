import {
  alternativesOf,
  bindingOf,
  externalName,
  functionCalledBy,
  isAsync,
  isFunction,
  isGlobal,
  methodCall,
  nameOf,
  parametersOf,
  returnedBy,
  type Text,
  textOf,
  typeOf,
  unwrap,
} from '@debash/analysis';
import { ts } from 'ts-morph';

const { SyntaxKind } = ts;

export type Operand = string | ts.Expression;

/** What a template, a sum, `concat` or `util.format` puts side by side. `isText` knows strings that have no type. */
export function operandsOf(node: ts.Expression, isText: (node: ts.Expression) => boolean): Operand[] | undefined {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isTemplateExpression(node))
    return [node.head.text, ...node.templateSpans.flatMap(({ expression, literal }) => [expression, literal.text])];
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.PlusToken) {
    const sides = [node.left, node.right];
    return typeOf(node) === 'string' || sides.some(isText) ? sides : undefined;
  }
  if (!ts.isCallExpression(node) || node.arguments.some(ts.isSpreadElement)) return undefined;
  const method = methodCall(node);
  if (method?.name === 'concat')
    return typeOf(method.receiver) === 'string' || isText(method.receiver)
      ? [method.receiver, ...node.arguments]
      : undefined;
  if (externalName(node.expression) !== 'util.format') return undefined;
  if (node.arguments.length === 1) return [...node.arguments];
  const text = textOf(node);
  if (text.kind !== 'concatenation' || text.opaque) return undefined;
  return text.parts.map((part) =>
    part.kind === 'literal' && !part.nullish ? part.text : (part.node as ts.Expression),
  );
}

/** Whether a caller or a branch visibly leaves the value `undefined` or `null`. */
export function mayBeMissing(text: Text): boolean {
  return alternativesOf(text).some((each) => each.kind === 'literal' && each.nullish === true);
}

/** What a function written as one expression, or as one `return`, gives. */
export function soleResultOf(fn: ts.Node): ts.Expression | undefined {
  if (!isFunction(fn) || !fn.body || fn.asteriskToken || isAsync(fn)) return undefined;
  return !ts.isBlock(fn.body) || fn.body.statements.length === 1 ? returnedBy(fn)[0] : undefined;
}

/** The list of `list.filter(Boolean)` or `list.filter((item) => item)`. */
export function filteredBy(node: ts.Node): ts.Expression | undefined {
  const method = methodCall(node);
  const [test] = method?.name === 'filter' ? method.call.arguments : [];
  if (!test) return undefined;
  const result = soleResultOf(test);
  const isOwn = result && isFunction(test) && isFirstParameter(withoutDoubleNegation(result), test);
  return isGlobal(test, 'Boolean') || isOwn ? method?.receiver : undefined;
}

function withoutDoubleNegation(node: ts.Expression): ts.Expression {
  const negated = negatedBy(node);
  return (negated && negatedBy(negated)) ?? node;
}

export function negatedBy(node: ts.Node): ts.Expression | undefined {
  return ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken ? node.operand : undefined;
}

export function isFirstParameter(node: ts.Node, fn: ts.SignatureDeclaration): boolean {
  const name = unwrap(node as ts.Expression);
  const [first] = parametersOf(fn);
  return ts.isIdentifier(name) && first !== undefined && bindingOf(name)?.declaration === first;
}

/** The quote that a function of the project puts around its one argument, if that is all it does but escape it. */
export function quoteAddedBy(callee: ts.Expression): string | undefined {
  const fn = functionCalledBy(callee);
  const result = fn?.parameters.length === 1 && !fn.parameters[0]?.initializer ? soleResultOf(fn) : undefined;
  if (!fn || !result) return undefined;
  const flattened = (operand: Operand): Operand[] =>
    (typeof operand === 'string' ? undefined : operandsOf(unwrap(operand), () => false)?.flatMap(flattened)) ?? [
      operand,
    ];
  const [opening, value, closing, ...others] = flattened(result);
  const isPair = (opening === '"' || opening === "'") && closing === opening && others.length === 0;
  if (!isPair || typeof value !== 'object') return undefined;
  const text = textOf(value);
  const protects = text.kind === 'unknown' ? text.protects : undefined;
  const isEscaped = protects?.exactly === true && protects.quoting === (opening === '"' ? 'double' : 'single');
  return isFirstParameter(withoutConversion(isEscaped ? protects.value.node : value), fn) ? opening : undefined;
}

/** Whether it is one of the runtime's functions that make one word of a value. */
export function isEscaper(callee: ts.Expression): boolean {
  return /^@debash\/runtime\.shell(Quote|Escape)$/.test(externalName(callee) ?? '');
}

export function isQuoter(callee: ts.Expression): boolean {
  return isEscaper(callee) || quoteAddedBy(callee) !== undefined;
}

/** Whether the way it is declared or made shows that the value is an array. */
export function isSurelyList(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node)) return true;
  if (ts.isCallExpression(node)) return /^(map|flatMap|filter|split|readdirSync)$/.test(nameOf(node) ?? '');
  const declaration = ts.isIdentifier(node) ? bindingOf(node)?.declaration : undefined;
  if (!declaration || !(ts.isParameter(declaration) || ts.isVariableDeclaration(declaration))) return false;
  const { type, initializer } = declaration;
  if (type) return ts.isArrayTypeNode(ts.isTypeOperatorNode(type) ? type.type : type);
  if (ts.isParameter(declaration) && declaration.dotDotDotToken) return true;
  return initializer !== undefined && !ts.isIdentifier(unwrap(initializer)) && isSurelyList(initializer);
}

function withoutConversion(node: ts.Node): ts.Node {
  return (ts.isCallExpression(node) && isGlobal(node.expression, 'String') && node.arguments[0]) || node;
}

/** Whether nothing reads the value of the expression. */
export function isDiscarded(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isDiscarded(parent);
  if (ts.isConditionalExpression(parent)) return parent.condition !== node && isDiscarded(parent);
  if (isConjunction(parent)) return parent.right === node && isDiscarded(parent);
  if (ts.isArrowFunction(parent)) return methodCall(parent.parent)?.name === 'forEach';
  return ts.isExpressionStatement(parent);
}

export function isConjunction(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken;
}
