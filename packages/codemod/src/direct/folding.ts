import {
  bindingOf,
  externalName,
  isExported,
  isGlobal,
  literalText,
  methodCall,
  referencesTo,
  typeOf,
  wrapped,
  writesTo,
} from '@debash/analysis';
import {
  build,
  type Caller,
  type Expression,
  outputOf,
  printExpression,
  type Product,
  withoutFinalNewline,
} from '@debash/translate';
import { ts } from 'ts-morph';

/** What the program does first with a command's output, where the translation can give that directly. */
export interface Folding {
  encoding: Caller['encoding'];
  trims: boolean;
  /** The expression to replace, and what with. */
  apply(product: Product): { node: ts.Expression; value: Expression };
}

export function foldingOf(output: ts.Expression, given: Caller['encoding']): Folding {
  const converted = conversionOf(output);
  const node = converted ?? output;
  const encoding = converted || isUsedAsText(output) ? 'text' : given;
  const next = encoding === 'text' ? callOn(node) : undefined;
  const trims = next !== undefined && /^trim(End|Right)?$/.test(next.name);
  const splits =
    next?.name === 'split' && next.call.arguments.length === 1 && literalText(next.call.arguments[0]) === '\n';
  return {
    encoding,
    trims,
    apply(product) {
      if (splits && product.shape === 'lines') {
        const after = callOn(next.call);
        const dropsEmpty =
          after?.name === 'filter' &&
          after.call.arguments.length === 1 &&
          after.call.arguments.every((each) => isGlobal(each, 'Boolean'));
        return { node: next.call, value: dropsEmpty ? product.code : build.array([build.spread(product.code), '']) };
      }
      const value = outputOf(product, encoding);
      const count = countIn(value);
      const parsed = count && numberFrom(trims && next ? next.call : node);
      if (parsed) return { node: parsed, value: count };
      if (count && trims && next) return { node: next.call, value: build.call(build.global('String'), count) };
      return { node, value: readable(trims ? withoutFinalNewline(value) : value) };
    },
  };
}

/** The number of which the text is only the digits and a newline. */
function countIn(text: Expression): Expression | undefined {
  const [count, ending, ...others] = text.kind === 'template' ? text.parts : [];
  if (typeof count !== 'object' || ending !== '\n' || others.length > 0) return undefined;
  const name =
    count.kind === 'member'
      ? count.name
      : count.kind === 'call' && count.callee.kind === 'import'
        ? count.callee.name
        : '';
  return /^(length$|count[A-Z]|requireCount$)/.test(name) ? count : undefined;
}

/** The `Number(x)` or `parseInt(x, 10)` around it. */
function numberFrom(node: ts.Expression): ts.Expression | undefined {
  const { parent } = wrapped(node);
  if (!ts.isCallExpression(parent) || !['Number', 'parseInt'].some((name) => isGlobal(parent.expression, name)))
    return undefined;
  return parent.arguments.slice(1).every((radix) => literalText(radix) === '10') ? parent : undefined;
}

/** A chain cannot be broken into lines inside a template. */
function readable(text: Expression): Expression {
  const [first, ending, ...others] = text.kind === 'template' ? text.parts : [];
  if (
    typeof first !== 'object' ||
    typeof ending === 'object' ||
    others.length > 0 ||
    printExpression(first).text.length < 60
  )
    return text;
  const string = build.call(build.global('String'), first);
  return ending === undefined ? string : build.binary(string, '+', ending);
}

function callOn(receiver: ts.Expression) {
  const outer = wrapped(receiver);
  const method = methodCall(outer.parent.parent);
  return method?.receiver === outer ? method : undefined;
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
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === ts.SyntaxKind.PlusToken && typeOf(parent) === 'string';
  const binding =
    followsVariable && ts.isVariableDeclaration(parent) && !parent.type && ts.isIdentifier(parent.name)
      ? bindingOf(parent.name)
      : undefined;
  if (
    !binding ||
    isExported(binding) ||
    writesTo(binding).length > 0 ||
    (ts.isSourceFile(binding.scope) && /\.(vue|svelte)$/.test(binding.scope.fileName))
  )
    return false;
  const isBareConversion = (use: ts.Expression) =>
    callOn(use)?.name === 'toString' && callOn(use)?.call.arguments.length === 0;
  return referencesTo(binding).every((use) => isBareConversion(use) || isUsedAsText(use, false));
}
