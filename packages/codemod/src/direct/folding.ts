import {
  bindingOf,
  isExported,
  isGlobal,
  literalText,
  methodCall,
  referencesTo,
  typeOf,
  wrapped,
  writesTo,
} from '@debash/analysis';
import { build, type Caller, type Expression, outputOf, type Product, withoutFinalNewline } from '@debash/translate';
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
      return { node, value: trims ? withoutFinalNewline(value) : value };
    },
  };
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
  return ts.isCallExpression(parent) && isGlobal(parent.expression, 'String') && parent.arguments.length === 1
    ? parent
    : undefined;
}

/** Whether a string would do wherever the Buffer goes. */
function isUsedAsText(node: ts.Expression, followsVariable = true): boolean {
  const { parent } = node;
  if (ts.isTemplateSpan(parent)) return !ts.isTaggedTemplateExpression(parent.parent.parent);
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
