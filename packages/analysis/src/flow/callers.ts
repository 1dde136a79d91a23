import { ts } from 'ts-morph';
import type { Callers, Gap } from '../callers.ts';
import { cached } from '../collections.ts';
import { sessionStore } from '../host.ts';
import { shownPath } from '../reach/importers.ts';
import type { FunctionNode } from '../syntax/nodes.ts';
import { usesFrom } from './follow.ts';
import type { Use } from './trace.ts';
import { BARE, type Invocation, within } from './trail.ts';

const WORDS: Record<Gap['why'], string> = {
  published: 'is published by',
  passed: 'is passed around in',
  computed: 'may be reached by a computed name in',
  overridden: 'is overridden in',
  limit: 'has more uses than can be followed from',
};

const known = sessionStore(() => ({
  file: new WeakMap<FunctionNode, Callers>(),
  project: new WeakMap<FunctionNode, Callers>(),
}));

/** Who calls a function, through imports, re-exports, objects, instances and subclasses. */
export function callersOf(fn: FunctionNode, reach: 'file' | 'project' = 'project'): Callers {
  return cached(known(fn)[reach], fn, () => {
    const uses = usesFrom({ at: 'declaration', node: fn }, within(BARE, { kind: 'called', fn }), { reach });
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
      closed: uses.every(({ kind }) => kind !== 'lost'),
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
