import { isOnlyAwaited, literalText, readsArgument } from '@debash/analysis';
import { ts } from 'ts-morph';

export interface Listener {
  /** Absent where it is not written on the spot, and so may be any. */
  event: string | undefined;
  /** Whether it may look at the first thing that the event gives. */
  readsEvent: boolean;
}

const ADDS_LISTENER = /^(on|once|addListener|prependListener|prependOnceListener)$/;

/** The listener that a read of an emitter's property adds, if it adds one. `once(emitter, …)` counts as such a read. */
export function listenerOf({ field, node }: { field: string; node: ts.Node }): Listener | undefined {
  if (!ADDS_LISTENER.test(field)) return undefined;
  if (ts.isCallExpression(node)) return { event: literalText(node.arguments[1]), readsEvent: !isOnlyAwaited(node) };
  const [name, handler] = ts.isCallExpression(node.parent) ? node.parent.arguments : [];
  return { event: literalText(name), readsEvent: !handler || readsArgument(handler, 0) };
}
