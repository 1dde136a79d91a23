import {
  bindingOf,
  externalName,
  isExported,
  isGlobal,
  literalText,
  propertyName,
  referencesTo,
  typeOf,
  wrapped,
  writesTo,
} from '@debash/analysis';
import {
  build,
  type Caller,
  DEFAULT_TARGET,
  type Expression,
  outputOf,
  printExpression,
  type Product,
  simplify,
  type Target,
  withoutFinalNewline,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { callOn, ignoreFinalNewlines, type Step, stepsAfter } from './consumer.ts';

/** What the program does next with a command's output, where the translation can give that directly. */
export interface Folding {
  encoding: Caller['encoding'];
  /** It makes no difference how many newlines the output ends with. */
  trims: boolean;
  /** The expression to replace, and what with, simplified. */
  apply(product: Product, target?: Target): Folded;
}

interface Folded {
  node: ts.Expression;
  value: Expression;
}

export function foldingOf(output: ts.Expression, given: Caller['encoding']): Folding {
  const converted = conversionOf(output);
  const node = converted ?? output;
  const encoding = converted || isUsedAsText(output) ? 'text' : given;
  const steps = encoding === 'text' ? stepsAfter(node) : [];
  const isBlind = (use: ts.Expression) => ignoreFinalNewlines(stepsAfter(conversionOf(use) ?? use));
  const trimsLater = encoding === 'text' && usesOfVariable(node)?.every(isBlind) === true;
  return {
    encoding,
    trims: trimsLater || ignoreFinalNewlines(steps),
    apply(product, target = DEFAULT_TARGET) {
      const text = outputOf(product, encoding);
      const folded = fold({ node, value: trimsLater ? withoutFinalNewline(text) : text }, steps, target);
      return { ...folded, value: readable(folded.value) };
    },
  };
}

/** Takes in as many steps as make a difference to the code. The rest stay as the author wrote them. */
function fold(start: Folded, steps: readonly Step[], target: Target): Folded {
  let lifted = start.value;
  let best: Folded = { node: start.node, value: simplify(lifted, target) };
  let kept = best.value;
  for (const { node, around } of steps) {
    lifted = around(lifted);
    kept = around(kept);
    const value = simplify(lifted, target);
    if (printExpression(value).text === printExpression(kept).text) continue;
    best = { node, value };
    kept = value;
  }
  return best;
}

/** A chain cannot be broken into lines inside a template. */
function readable(text: Expression): Expression {
  const [first, ending, ...others] = text.kind === 'template' ? text.parts : [];
  if (typeof first !== 'object' || typeof ending !== 'string' || others.length > 0) return text;
  return printExpression(first).text.length < 60 ? text : build.binary(first, '+', ending);
}

/** The `x.toString()` or `String(x)` around it. */
function conversionOf(node: ts.Expression): ts.Expression | undefined {
  const method = callOn(node);
  const isUtf8 = (argument: ts.Expression) => /^utf-?8$/i.test(literalText(argument) ?? '');
  if (method?.name === 'toString' && method.call.arguments.length <= 1 && method.call.arguments.every(isUtf8))
    return method.call;
  const { parent } = wrapped(node);
  const template =
    ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent) ? parent.parent : undefined;
  if (
    template?.head.text === '' &&
    template.templateSpans.length === 1 &&
    template.templateSpans[0]?.literal.text === ''
  )
    return template;
  return ts.isCallExpression(parent) && isGlobal(parent.expression, 'String') && parent.arguments.length === 1
    ? parent
    : undefined;
}

/** Functions that turn their first argument into a string. */
const PARSERS = /^(Number|(Number\.)?parse(Int|Float)|JSON\.parse)$/;

/** Whether a string would do wherever the Buffer goes. */
function isUsedAsText(node: ts.Expression, followsVariable = true): boolean {
  const { parent } = node;
  if (ts.isTemplateSpan(parent)) return !ts.isTaggedTemplateExpression(parent.parent.parent);
  if (ts.isCallExpression(parent))
    return parent.arguments[0] === node && PARSERS.test(externalName(parent.expression) ?? '');
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.PlusToken;
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === ts.SyntaxKind.PlusToken && typeOf(parent) === 'string';
  const isTyped = ts.isVariableDeclaration(parent) && parent.type !== undefined;
  const uses = followsVariable && !isTyped ? usesOfVariable(node) : undefined;
  const isBareConversion = (use: ts.Expression) =>
    callOn(use)?.name === 'toString' && callOn(use)?.call.arguments.length === 0;
  return uses?.every((use) => isBareConversion(use) || isUsedAsText(use, false)) === true;
}

/** Every use of the variable that the expression initialises, if all can be seen and it never changes. */
function usesOfVariable({ parent }: ts.Expression): readonly ts.Expression[] | undefined {
  const name = ts.isVariableDeclaration(parent) ? nameOfOutput(parent.name) : undefined;
  const binding = name && bindingOf(name);
  if (!binding || isExported(binding) || writesTo(binding).length > 0) return undefined;
  const isInTemplate = ts.isSourceFile(binding.scope) && /\.(vue|svelte)$/.test(binding.scope.fileName);
  return isInTemplate ? undefined : referencesTo(binding);
}

/** The variable in `const text =` or `const { stdout: text } =`. */
function nameOfOutput(target: ts.BindingName): ts.Identifier | undefined {
  if (ts.isIdentifier(target)) return target;
  const [only, ...others] = ts.isObjectBindingPattern(target) ? target.elements : [];
  if (!only || others.length > 0 || only.dotDotDotToken || !ts.isIdentifier(only.name)) return undefined;
  return propertyName(only.propertyName ?? only.name) === 'stdout' ? only.name : undefined;
}
