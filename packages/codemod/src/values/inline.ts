import {
  type Binding,
  bindingOf,
  contains,
  dottedName,
  isExported,
  isWritten,
  lookUp,
  mutatedBy,
  mutationsOf,
  runnerOf,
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
  call: ts.CallExpression,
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
  const isSameFunction = runnerOf(value) === runnerOf(call);
  if (!isSameFunction && /\b(this|arguments|super)\b/.test(value.getText())) return undefined;
  if (names.some(isDeclaredLater)) return undefined;
  const purity = purityOf(value);
  const isMutated = names.some(({ text }) => mutationsOf(text, call.getSourceFile()).length > 0);
  if (purity === 'stable' && !isMutated) return 'copy';
  const declaration = constants.find((constant) => contains(constant.declaration, value))?.declaration;
  if (!declaration || !isSameFunction) return undefined;
  const between = codeBetween(declaration, call);
  if (purity !== 'impure') return between.loops || between.changes ? undefined : 'copy';
  const statement = declaration.parent.parent;
  const { statements } = statement.parent as Partial<ts.Block>;
  const next = statements?.[indexAt(statements, statement.pos) + 1];
  const isNext =
    next !== undefined &&
    ts.findAncestor(call, ts.isStatement) === next &&
    !between.branches &&
    !between.changes &&
    !between.loops;
  const isAlone = ts.isVariableDeclarationList(declaration.parent) && declaration.parent.declarations.length === 1;
  return isNext && isAlone && constants.length === 1 && constants.every(({ isSole }) => isSole) ? 'move' : undefined;
}

/** Such a `var` is still `undefined` where it is read. */
function isDeclaredLater(name: ts.Identifier): boolean {
  const binding = bindingOf(name);
  return (
    binding?.kind === 'var' && binding.declaration.pos > name.pos && runnerOf(binding.declaration) === runnerOf(name)
  );
}

const LOGGING = /(^|\.)(console|log|logger|debug|info|warn|verbose|trace)(\.|$)/i;

export function isLogging(call: ts.CallExpression): boolean {
  return LOGGING.test(dottedName(call.expression) ?? '') && !mutatedBy(call);
}

/** What may happen after a declaration and before the call that uses it. */
interface Between {
  changes: boolean;
  loops: boolean;
  branches: boolean;
}

function codeBetween(declaration: ts.Node, call: ts.CallExpression): Between {
  // A value that is written in the command itself may come before the constant.
  const command = call.arguments.filter((argument, at) => at === 0 || ts.isArrayLiteralExpression(argument));
  const isOutOfTurn = declaration.end > call.pos || command.some((each) => purityOf(each) === 'impure');
  const found = { changes: isOutOfTurn, loops: false, branches: false };
  const visit = (node: ts.Node): boolean => {
    if (found.changes || node.end <= declaration.end || node.pos >= call.getStart() || node === call) return false;
    if (contains(node, call)) {
      found.loops ||= ts.isIterationStatement(node, false) && !contains(node, declaration);
      found.branches ||= isBranching(node);
      return true;
    }
    if (!ts.isExpression(node) || (ts.isCallExpression(node) && isLogging(node)))
      return !ts.isFunctionDeclaration(node);
    found.changes ||= isWritten(node) || (purityOf(node) === 'impure' && !ts.isFunctionLike(node));
    return false;
  };
  const common = ts.findAncestor(call, (node) => contains(node, declaration)) ?? call.getSourceFile();
  const { statements } = common as Partial<ts.Block>;
  if (!statements) walk(common, visit);
  else
    for (let at = indexAt(statements, declaration.pos); at <= indexAt(statements, call.pos) && !found.changes; at++)
      walk(statements[at] ?? call, visit);
  return found;
}

function isBranching(node: ts.Node): boolean {
  return (
    ts.isConditionalExpression(node) ||
    ts.isBinaryExpression(node) ||
    ts.isOptionalChain(node) ||
    ts.isBindingElement(node)
  );
}

/** The index of the statement that holds the position. */
function indexAt(statements: readonly ts.Node[], position: number): number {
  let [low, high] = [0, statements.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((statements[middle]?.end ?? Infinity) <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}
