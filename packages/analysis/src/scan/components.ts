/**
 * Calls `finish` for each group of nodes that reach one another, after every group that it leads to (Tarjan's
 * algorithm). `next` must leave out the nodes that are already finished.
 */
export function eachComponent<Node>(
  start: Node,
  next: (node: Node) => readonly Node[],
  finish: (group: Node[]) => void,
): void {
  const order = new Map<Node, number>();
  const open: Node[] = [];
  const path: { index: number; lowest: number; rest: Node[] }[] = [];
  const enter = (node: Node) => {
    order.set(node, open.length);
    path.push({ index: open.length, lowest: open.length, rest: [...next(node)] });
    open.push(node);
  };
  enter(start);
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const node = top.rest.pop();
    const seen = node === undefined ? undefined : order.get(node);
    if (seen !== undefined) top.lowest = Math.min(top.lowest, seen);
    else if (node !== undefined) enter(node);
    else {
      path.pop();
      const caller = path.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, top.lowest);
      if (top.lowest < top.index) continue;
      const group = open.splice(top.index);
      for (const member of group) order.set(member, Infinity);
      finish(group);
    }
  }
}
