import type { ts } from 'ts-morph';
import { cached } from '../collections.ts';
import type { FunctionNode } from '../syntax/nodes.ts';

export type Invocation = ts.CallExpression | ts.NewExpression;

/** One layer between the expression at hand and the value that is being followed. */
export type Layer =
  | { kind: 'property'; name: string }
  /** `index` is absent where the position in the list is not known. */
  | { kind: 'item'; index?: number }
  | { kind: 'fulfilled' | 'rejected' | 'instance' }
  | FunctionLayer;

/** The expression at hand is `fn`, and the value appears when that is called. */
export type FunctionLayer =
  /** `called`: the calls themselves are what is sought. */
  | { kind: 'returns' | 'throws' | 'called'; fn: FunctionNode }
  /** It is argument `index` of the function that `fn` is given as its `parameter`, or under `key` in that. */
  | { kind: 'calls-back'; fn: FunctionNode; parameter: number; key: string | undefined; index: number };

/** A call that the value went into, and to which it therefore returns. */
export interface Entry {
  fn: FunctionNode;
  call: Invocation;
}

/** How the value being followed relates to the expression at hand, and how it got there. */
export interface Trail {
  /** Outermost first. With none, the expression is the value itself. */
  layers: readonly Layer[];
  /** Innermost first. */
  entries: readonly Entry[];
  /** The expression may well be something else: it is a parameter, one of two branches, or matched by name alone. */
  doubtful: boolean;
}

export const BARE: Trail = { layers: [], entries: [], doubtful: false };
export const FULFILLED: Layer = { kind: 'fulfilled' };
export const REJECTED: Layer = { kind: 'rejected' };
export const INSTANCE: Layer = { kind: 'instance' };
export const ITEM: Layer = { kind: 'item' };

export function property(name: string): Layer {
  return { kind: 'property', name };
}

export function within(trail: Trail, ...outer: Layer[]): Trail {
  return { ...trail, layers: [...outer, ...trail.layers] };
}

export function opened(trail: Trail): Trail {
  return { ...trail, layers: trail.layers.slice(1) };
}

export function doubted(trail: Trail): Trail {
  return trail.doubtful ? trail : { ...trail, doubtful: true };
}

export function isPromise({ layers: [outer] }: Trail): boolean {
  return outer?.kind === 'fulfilled' || outer?.kind === 'rejected';
}

/** A promise of a promise is that promise. */
export function promised(trail: Trail): Trail {
  return isPromise(trail) ? trail : within(trail, FULFILLED);
}

export function isFunctionLayer(layer: Layer | undefined): layer is FunctionLayer {
  return layer !== undefined && 'fn' in layer;
}

/** Whether a loop or a recursion has put the value in the same kind of object or function once more. */
export function isNestedInItself({ layers: [outer, ...inner] }: Trail): boolean {
  if (isFunctionLayer(outer)) return inner.some((layer) => isFunctionLayer(layer) && layer.fn === outer.fn);
  const isAlike = (layer: Layer) =>
    layer.kind === outer?.kind && (!('name' in layer && 'name' in outer) || layer.name === outer.name);
  return inner.filter(isAlike).length > 1;
}

/** The property that holds the value, or leads to it. */
export function outerName({ layers: [outer] }: Trail): string | undefined {
  return outer?.kind === 'property' ? outer.name : undefined;
}

/** Where the value comes of calling a method: its name, and the trail from that method on. */
export function methodOn(trail: Trail): { name: string; fn: FunctionNode; trail: Trail } | undefined {
  const at = trail.layers.findIndex(isFunctionLayer);
  const [holder, layer] = [trail.layers[at - 1], trail.layers[at]];
  if (holder?.kind !== 'property' || !isFunctionLayer(layer)) return undefined;
  return { name: holder.name, fn: layer.fn, trail: { ...trail, layers: trail.layers.slice(at) } };
}

const ids = new WeakMap<ts.Node, number>();
let lastId = 0;
const idOf = (node: ts.Node) => cached(ids, node, () => ++lastId);

export function keyOf({ layers, entries, doubtful }: Trail): string {
  let key = doubtful ? '?' : '';
  for (const layer of layers) {
    key += `/${layer.kind === 'property' ? `.${layer.name}` : layer.kind}`;
    if ('index' in layer) key += layer.index;
    if ('fn' in layer) key += `@${idOf(layer.fn)}`;
    if ('parameter' in layer) key += `:${layer.parameter}${layer.key}`;
  }
  for (const { call } of entries) key += `<${idOf(call)}`;
  return key;
}
