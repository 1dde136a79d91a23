import type { ts } from 'ts-morph';
import { cached } from '../collections.ts';
import { sessionStore } from '../host.ts';
import { LIMITS } from '../limits.ts';
import type { Binding } from '../syntax/bindings.ts';
import { membersOf } from '../values/object-members.ts';
import { resolveWhole } from '../values/resolve.ts';
import { qualifiedName, source } from '../values/value.ts';
import { newSearch } from '../values/search.ts';

/** What an expression may be, without asking the callers of the functions around it. */
interface Definitions {
  /** Functions, classes and other values that the project writes. */
  nodes: ts.Node[];
  /** Globals and exports of packages. */
  externals: string[];
  parameters: Binding[];
  /** It may be something that cannot be seen. */
  open: boolean;
}

const known = sessionStore(() => new WeakMap<ts.Node, Definitions>());

/** With `key`, of that property of the expression. */
export function definitionsOf(expression: ts.Node, key?: string): Definitions {
  return key === undefined ? cached(known(expression), expression, () => find(expression, key)) : find(expression, key);
}

function find(expression: ts.Node, key: string | undefined): Definitions {
  const search = newSearch({ forCallee: true, inAnyFile: true, readsCallers: () => false, steps: LIMITS.calleeSteps });
  const starts = key === undefined ? [source(expression)] : membersOf(source(expression), key, search);
  const found: Definitions = { nodes: [], externals: [], parameters: [], open: false };
  for (const value of starts.flatMap((start) => resolveWhole(start, search))) {
    if (value.kind === 'source') {
      found.nodes.push(value.node);
    } else if (value.kind === 'external') found.externals.push(qualifiedName(value));
    else if (value.kind === 'unseen' && value.parameter) found.parameters.push(value.parameter);
    found.open ||= value.kind === 'unseen' && value.cause !== 'falsy';
  }
  return found;
}
