import { ts } from 'ts-morph';

export interface Listener {
  /** Absent where it is not written on the spot, and so may be any. */
  event: string | undefined;
  handler: ts.Expression | undefined;
}

const ADDS_LISTENER = /^(on|once|addListener|prependListener|prependOnceListener)$/;

/** The listener that a read of an emitter's property adds, if it adds one. */
export function listenerOf({ field, node }: { field: string; node: ts.Node }): Listener | undefined {
  if (!ADDS_LISTENER.test(field)) return undefined;
  const [name, handler] = ts.isCallExpression(node.parent) ? node.parent.arguments : [];
  return { event: name && ts.isStringLiteralLike(name) ? name.text : undefined, handler };
}
