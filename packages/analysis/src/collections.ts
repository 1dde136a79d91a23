export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}

interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  set(key: Key, value: Value): unknown;
}

export function cached<Key, Value>(store: Store<Key, Value>, key: Key, compute: () => Value): Value {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) return known as Value;
  const value = compute();
  store.set(key, value);
  return value;
}

/** Remembers a function's answer for as long as its argument lives. */
export function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const store = new WeakMap<Key, Value>();
  // A hit is by far the commonest case, and so makes no closure.
  return (key) => store.get(key) ?? cached(store, key, () => compute(key));
}

/** The index of the first node that starts at or after `position`, in a list sorted by position. */
export function firstFrom(nodes: readonly { pos: number }[], position: number): number {
  let low = 0;
  let high = nodes.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((nodes[middle]?.pos ?? position) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function between<Item extends { pos: number }>(nodes: readonly Item[], start: number, end: number): Item[] {
  return nodes.slice(firstFrom(nodes, start), firstFrom(nodes, end));
}

/** Computes a value when it is first asked for. */
export function lazy<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}
