import { bindingOf, externalName, isAssignment, methodCall, unwrap, writesTo } from '@debash/analysis';
import { ts } from 'ts-morph';

/**
 * `stable`: it gives the same at any time. `pure`: it changes nothing, but what it reads may change. `impure`: it must
 * be evaluated exactly once, in its turn.
 */
export type Purity = 'stable' | 'pure' | 'impure';

const PURE_FUNCTIONS =
  /^(String|Number|Boolean|parseInt|parseFloat|encodeURI(Component)?|JSON\.stringify|Math\.(floor|ceil|round|abs|min|max)|Object\.(keys|values|freeze)|process\.cwd|path\.[\w.]+|os\.(homedir|tmpdir|platform|arch)|util\.format|@debash\/runtime\.shell\w+)$/;
const PURE_METHODS =
  /^(toString|trim\w*|to(Lower|Upper)Case|slice|substr(ing)?|split|join|concat|pad(Start|End)|toFixed|includes|startsWith|endsWith|indexOf|replace(All)?)$/;

export function purityOf(expression: ts.Node): Purity {
  const node = unwrap(expression as ts.Expression);
  if (ts.isIdentifier(node)) {
    const binding = bindingOf(node);
    if (!binding) return /^(undefined|__dirname|__filename)$/.test(node.text) ? 'stable' : 'pure';
    // A `var` in a loop, or another module's `let`, changes without an assignment in sight.
    const isLive =
      binding.kind === 'var' &&
      ts.findAncestor(binding.declaration, (each) => ts.isIterationStatement(each, false)) !== undefined;
    return writesTo(binding).length > 0 || isLive || binding.kind === 'import' ? 'pure' : 'stable';
  }
  if (node.kind <= ts.SyntaxKind.LastToken || ts.isMetaProperty(node)) return 'stable';
  if (ts.isPropertyAccessExpression(node)) return worst(['pure', purityOf(node.expression)]);
  if (ts.isCallExpression(node)) {
    const method = methodCall(node);
    const receiver = PURE_FUNCTIONS.test(externalName(node.expression) ?? '')
      ? 'pure'
      : method && PURE_METHODS.test(method.name)
        ? purityOf(method.receiver)
        : 'impure';
    return worst(['pure', receiver, ...node.arguments.map(purityOf)]);
  }
  if (ts.isPropertyAssignment(node))
    return ts.isComputedPropertyName(node.name) ? 'impure' : purityOf(node.initializer);
  const reads = ts.isElementAccessExpression(node) || ts.isSpreadElement(node) || ts.isSpreadAssignment(node);
  if (!reads && !isComposition(node)) return 'impure';
  const parts: Purity[] = [reads ? 'pure' : 'stable'];
  ts.forEachChild(node, (child) => void parts.push(purityOf(child)));
  return worst(parts);
}

function isComposition(node: ts.Node): boolean {
  if (ts.isBinaryExpression(node)) return !isAssignment(node);
  if (ts.isPrefixUnaryExpression(node))
    return node.operator !== ts.SyntaxKind.PlusPlusToken && node.operator !== ts.SyntaxKind.MinusMinusToken;
  const kinds = [
    ts.isTemplateExpression,
    ts.isTemplateSpan,
    ts.isConditionalExpression,
    ts.isTypeOfExpression,
    ts.isArrayLiteralExpression,
    ts.isObjectLiteralExpression,
    ts.isShorthandPropertyAssignment,
  ];
  return kinds.some((isKind) => isKind(node));
}

function worst(purities: readonly Purity[]): Purity {
  return purities.includes('impure') ? 'impure' : purities.includes('pure') ? 'pure' : 'stable';
}
