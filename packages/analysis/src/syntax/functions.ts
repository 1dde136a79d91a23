import { ts } from 'ts-morph';
import { between, memoize } from '../collections.ts';
import { type Binding, referencesTo } from './bindings.ts';
import { inventoryOf } from './inventory.ts';
import { assignedValue, type FunctionNode, isFunction } from './nodes.ts';

/** Without TypeScript's `this` parameter, which no argument fills. */
export function parametersOf(fn: ts.SignatureDeclaration): readonly ts.ParameterDeclaration[] {
  return fn.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this');
}

export function isAsync(fn: FunctionNode): boolean {
  return (ts.getCombinedModifierFlags(fn) & ts.ModifierFlags.Async) !== 0;
}

/** The references that may give the binding's value, which are all but the targets of a plain assignment. */
export const readsOf = memoize((binding: Binding): ts.Identifier[] =>
  referencesTo(binding).filter((reference) => !assignedValue(reference)),
);

/** The function or class member that gives `this` and `arguments` their meaning at a node. */
export function thisHolderOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (each) => (isFunction(each) && !ts.isArrowFunction(each)) || ts.isClassElement(each));
}

export const argumentsUsesIn = memoize((fn: FunctionNode): ts.Identifier[] =>
  between(inventoryOf(fn.getSourceFile()).names.get('arguments') ?? [], fn.pos, fn.end).filter(
    (use) => thisHolderOf(use) === fn,
  ),
);

/** The function, class member or file whose run evaluates the node. */
export function runnerOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, (each) => ts.isFunctionLike(each) || ts.isClassElement(each));
}
