import type { ts } from 'ts-morph';
import { cached } from '../collections.ts';

/** Past this many steps, a value counts as having escaped. */
const STEP_LIMIT = 2000;

type Step = (trace: Trace, node: never) => void;

/** All that happens to one value. It ignores the order of statements, so it may list too much but never too little. */
export class Trace {
  reads: { field: string; node: ts.Node }[] = [];
  /** Anything at all is done with it, be it only a test. */
  used = false;
  shown = false;
  escapes = false;
  /** More is done with the promise that carries it than to wait for it. */
  promiseInspected = false;

  private readonly pending: (() => void)[] = [];
  private readonly taken = new Map<Step, Set<object>>();

  /** Queues a step, once for each node, so that cycles end and long chains need no stack. */
  next<Node extends object>(step: (trace: Trace, node: Node) => void, node: Node): void {
    const nodes = cached(this.taken, step, () => new Set<object>());
    if (nodes.has(node)) return;
    nodes.add(node);
    if (this.pending.length < STEP_LIMIT) this.pending.push(() => step(this, node));
    else this.escape();
  }

  escape(): void {
    this.used = true;
    this.escapes = true;
  }

  run(): this {
    for (const step of this.pending) step();
    return this;
  }
}
