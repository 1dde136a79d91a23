import { ts } from 'ts-morph';
import { append, memoize } from '../collections.ts';
import { type Access, accessedName, propertyName, walk } from './nodes.ts';

/** All that later questions look up in a file, gathered in one walk and listed in source order. */
export interface Inventory {
  /** Identifiers that refer to something, as opposed to declaring it or naming a property. */
  names: Map<string, ts.Identifier[]>;
  /** `a.name` and `a['name']`, by name. */
  accesses: Map<string, Access[]>;
  calls: (ts.CallExpression | ts.TaggedTemplateExpression)[];
  /** Imports, exports and patterns that take a name from elsewhere, by that name. */
  renames: Map<string, (ts.ImportSpecifier | ts.ExportSpecifier | ts.BindingElement)[]>;
  /** `var` lists, which belong to the function around them. */
  hoisted: ts.VariableDeclarationList[];
  /** Each `this` and `super`. */
  selves: ts.Expression[];
  classes: ts.ClassLikeDeclaration[];
}

export const inventoryOf = memoize((file: ts.SourceFile): Inventory => {
  const inventory: Inventory = {
    names: new Map(),
    accesses: new Map(),
    calls: [],
    renames: new Map(),
    hoisted: [],
    selves: [],
    classes: [],
  };
  walk(file, (node) => {
    if (ts.isIdentifier(node)) {
      if (isReference(node)) append(inventory.names, node.text, node);
    } else if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) {
      inventory.selves.push(node as ts.Expression);
    } else if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const name = accessedName(node);
      if (name !== undefined) append(inventory.accesses, name, node);
    } else if (ts.isCallExpression(node) || ts.isTaggedTemplateExpression(node)) inventory.calls.push(node);
    else if (ts.isClassLike(node)) inventory.classes.push(node);
    else if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || ts.isBindingElement(node)) {
      append(inventory.renames, propertyName(node.propertyName ?? node.name) ?? '', node);
    } else if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped))
      inventory.hoisted.push(node);
    return true;
  });
  return inventory;
});

function isReference(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === identifier;
  }
  if (ts.isQualifiedName(parent)) return parent.left === identifier;
  const { name, propertyName, label } = parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  return name !== identifier && propertyName !== identifier && label !== identifier;
}
