import { ts } from 'ts-morph';
import { inventoryOf } from '../syntax/inventory.ts';
import { assignedValue, methodCall, wrapped } from '../syntax/nodes.ts';
import { externalName } from '../values/resolve.ts';

/** By `.nothrow()` after the command, the older `nothrow(…)` around it, or `$.nothrow = true` before it. */
export function isToldNotToThrow(command: ts.Expression): boolean {
  const { parent } = wrapped(command);
  for (
    let link = methodCall(parent.parent);
    link?.receiver.pos === command.pos;
    link = methodCall(link.call.parent.parent)
  ) {
    if (link.name === 'nothrow') return link.call.arguments[0]?.kind !== ts.SyntaxKind.FalseKeyword;
  }
  if (ts.isCallExpression(parent) && externalName(parent.expression) === 'zx.nothrow') return true;
  const setting = inventoryOf(command.getSourceFile())
    .accesses.get('nothrow')
    ?.findLast(
      (access) => access.pos < command.pos && assignedValue(access) && externalName(access) === 'zx.$.nothrow',
    );
  return setting !== undefined && assignedValue(setting)?.kind === ts.SyntaxKind.TrueKeyword;
}
