import { ts } from 'ts-morph';
import { cached } from '../collections.ts';
import { sessionStore } from '../host.ts';
import { shownPath } from '../reach/importers.ts';
import type { FunctionNode } from '../syntax/nodes.ts';
import { usesFrom } from './follow.ts';
import type { Loss, Use } from './trace.ts';
import { BARE, type Invocation, within } from './trail.ts';

export interface Callers {
  /** The plain calls that can be of nothing else, in any file of the project. */
  calls: ts.CallExpression[];
  /** Those, and every other place that may call it: `new`, `call`, `forEach`, a parameter, a property of the same name. */
  invocations: Calling[];
  /** Why there may be more to it than `calls`. */
  gaps: Gap[];
  complete: boolean;
}

export interface Calling {
  node: Invocation;
  /** Absent where they cannot be told. */
  args: readonly ts.Expression[] | undefined;
  /** The list with each of whose items it is called. */
  items: ts.Expression | undefined;
}

export interface Gap {
  why: Exclude<Loss, 'uncalled'>;
  /** For `published`, the entry file. */
  node: ts.Node;
  /** Reads after the function's name: "is passed around in lib/a.js". */
  readonly says: string;
}

const WORDS: Record<Gap['why'], string> = {
  published: 'is published by',
  passed: 'is passed around in',
  computed: 'may be reached by a computed name in',
  overridden: 'is overridden in',
  limit: 'has more uses than can be followed from',
};

const known = sessionStore(() => new WeakMap<FunctionNode, Callers>());

/** Who calls a function, through imports, re-exports, objects, instances and subclasses. */
export function callersOf(fn: FunctionNode): Callers {
  return cached(known(fn), fn, () => {
    const uses = usesFrom({ at: 'declaration', node: fn }, within(BARE, { kind: 'called', fn }), { thorough: true });
    const found = uses.filter((use) => use.kind === 'called');
    const certain = new Set(found.filter(isPlainCall).map(({ node }) => node as ts.CallExpression));
    const gaps = [
      ...uses.flatMap((use) => (use.kind === 'lost' && use.why !== 'uncalled' ? [gap(use.why, use.node)] : [])),
      ...found.filter(({ node }) => !certain.has(node as ts.CallExpression)).map(({ node }) => gap('passed', node)),
    ];
    const invocations = new Map(
      found.map(({ node, args, items }) => [node, { node: node as Invocation, args, items }]),
    );
    return {
      calls: [...certain].sort(byPlace),
      invocations: [...invocations.values()],
      gaps,
      complete: gaps.length === 0,
    };
  });
}

function isPlainCall({ node, trail, items }: Use & { kind: 'called' }): boolean {
  return ts.isCallExpression(node) && !trail.doubtful && !items;
}

function gap(why: Gap['why'], node: ts.Node): Gap {
  return {
    why,
    node,
    get says() {
      return `${WORDS[why]} ${shownPath(node)}`;
    },
  };
}

function byPlace(left: ts.Node, right: ts.Node): number {
  const [first, second] = [left.getSourceFile().fileName, right.getSourceFile().fileName];
  return first === second ? left.pos - right.pos : first < second ? -1 : 1;
}
