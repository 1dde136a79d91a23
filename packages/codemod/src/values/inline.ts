import {
  type Binding,
  bindingOf,
  contains,
  dottedName,
  enclosingFunction,
  isExported,
  lookUp,
  referencesTo,
  type Text,
  unwrap,
  walk,
  writesTo,
} from '@debash/analysis';
import { ts } from 'ts-morph';
import { identifiersIn } from '../file/editor.ts';
import { purityOf } from './purity.ts';

/** A constant whose text is written into the call. */
export interface Constant {
  binding: Binding;
  declaration: ts.VariableDeclaration;
  target: Text;
  /** The call is its only use. */
  isSole: boolean;
}

export function constantOf(text: Text): Constant | undefined {
  const binding = text.kind === 'reference' && ts.isIdentifier(text.node) ? bindingOf(text.node) : undefined;
  if (!binding || text.kind !== 'reference' || writesTo(binding).length > 0) return undefined;
  const { declaration } = binding;
  if (
    !ts.isVariableDeclaration(declaration) ||
    !declaration.initializer ||
    unwrap(declaration.initializer) !== text.target.node
  )
    return undefined;
  return {
    binding,
    declaration,
    target: text.target,
    isSole: referencesTo(binding).length === 1 && !isExported(binding),
  };
}

/**
 * Whether an expression in a constant's text gives the same when it is evaluated at the call. `move`: only if the
 * constant goes, so that it is still evaluated once.
 */
export function relocation(
  value: ts.Expression,
  call: ts.Node,
  constants: readonly Constant[],
): 'copy' | 'move' | undefined {
  if (contains(call, value)) return 'copy';
  const names = identifiersIn(value).filter(
    ({ parent, end }) => !ts.isPropertyAccessExpression(parent) || parent.expression.end === end,
  );
  if (
    !names.every(
      (name) => lookUp(name.text, call) === bindingOf(name) || contains(value, bindingOf(name)?.declaration ?? call),
    )
  )
    return undefined;
  const isSameFunction = enclosingFunction(value) === enclosingFunction(call);
  if (!isSameFunction && /\b(this|arguments|super)\b/.test(value.getText())) return undefined;
  const purity = purityOf(value);
  if (purity === 'stable') return 'copy';
  const declaration = constants.find((constant) => contains(constant.declaration, value))?.declaration;
  if (!declaration || !isSameFunction) return undefined;
  const between = codeBetween(declaration, call);
  if (purity === 'pure') return between.loops || between.changes ? undefined : 'copy';
  const statement = declaration.parent.parent;
  const { statements } = statement.parent as Partial<ts.Block>;
  const next = statements?.[statements.indexOf(statement as ts.Statement) + 1];
  const isNext =
    next !== undefined &&
    ts.findAncestor(call, ts.isStatement) === next &&
    !between.branches &&
    !between.changes &&
    !between.loops;
  const isAlone = ts.isVariableDeclarationList(declaration.parent) && declaration.parent.declarations.length === 1;
  return isNext && isAlone && constants.length === 1 && constants.every(({ isSole }) => isSole) ? 'move' : undefined;
}

const LOGGING = /(^|\.)(console|log|logger|debug|info|warn|verbose|trace)(\.|$)/i;

export function isLogging(call: ts.CallExpression): boolean {
  return LOGGING.test(dottedName(call.expression) ?? '');
}

/** What may happen after a declaration and before the call that uses it. */
function codeBetween(declaration: ts.Node, call: ts.Node): { changes: boolean; loops: boolean; branches: boolean } {
  const common = ts.findAncestor(call, (node) => contains(node, declaration)) ?? call.getSourceFile();
  const found = { changes: declaration.end > call.pos, loops: false, branches: false };
  walk(common, (node) => {
    if (node.end <= declaration.end || node.pos >= call.getStart() || node === call) return false;
    if (contains(node, call)) {
      found.loops ||= node !== common && ts.isIterationStatement(node, false);
      found.branches ||= ts.isConditionalExpression(node) || ts.isBinaryExpression(node) || ts.isOptionalChain(node);
      return true;
    }
    if (!ts.isExpression(node) || (ts.isCallExpression(node) && isLogging(node)))
      return !ts.isFunctionDeclaration(node);
    found.changes ||= purityOf(node) === 'impure' && !ts.isFunctionLike(node);
    return false;
  });
  return found;
}
