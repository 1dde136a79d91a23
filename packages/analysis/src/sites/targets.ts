import { ts } from 'ts-morph';
import { cached } from '../collections.ts';
import { hostOf, sessionStore } from '../host.ts';
import { LIMITS } from '../limits.ts';
import { bindingOf, writesTo } from '../syntax/bindings.ts';
import {
  accessedName,
  dottedName,
  enclosingFunction,
  type FunctionNode,
  isAccess,
  isFunction,
  unwrap,
} from '../syntax/nodes.ts';
import { isNullish, resolveWhole } from '../values/resolve.ts';
import { type Frame, newSearch, source, type Value } from '../values/value.ts';
import { apiOf } from './apis.ts';
import { matchesDeclared } from './declared.ts';
import type { Call, Callee } from './direct.ts';
import { type Wrapper, wrapperOf } from './wrappers.ts';

/** A function that starts a process. */
export type Target =
  | ({ kind: 'api' } & Callee)
  | { kind: 'wrapper'; fn: FunctionNode; made: Frame | undefined; wrapper: Wrapper }
  | { kind: 'declared'; name: string; argument: number };

/** Most calls are of these methods of the language's own objects, and following their receivers is most of the work. */
const BUILT_IN_METHODS = new Set(
  [
    'push pop shift unshift slice splice concat join map flatMap filter forEach reduce some every find findIndex includes',
    'indexOf lastIndexOf sort split replace replaceAll match matchAll test startsWith endsWith substring substr charAt',
    'charCodeAt padStart padEnd repeat toString toFixed hasOwnProperty then catch finally bind call apply has keys values',
    'entries isArray stringify defineProperty on once emit',
  ].flatMap((row) => row.split(' ')),
);

const targets = sessionStore(() => new WeakMap<object, Map<string, Target | undefined>>());
let nesting = 0;

export function mayStartProcess(call: Call): boolean {
  return targetOf(call) !== undefined;
}

export function targetOf(call: Call): Target | undefined {
  const callee = ts.isCallExpression(call) ? call.expression : call.tag;
  const inner = unwrap(callee);
  if ((isAccess(inner) && BUILT_IN_METHODS.has(accessedName(inner) ?? '')) || nesting > LIMITS.callDepth)
    return undefined;
  nesting++;
  try {
    const byName = cached(targets(call), ownerOf(inner), () => new Map<string, Target | undefined>());
    return cached(byName, dottedName(inner) ?? '', () => findTarget(callee));
  } finally {
    nesting--;
  }
}

/** Callees with the same owner and the same dotted name are the same function. */
function ownerOf(callee: ts.Expression): object {
  if (dottedName(callee) === undefined) return callee;
  let root = callee;
  while (isAccess(root)) root = unwrap(root.expression);
  if (!ts.isIdentifier(root)) return enclosingFunction(root) ?? callee;
  const binding = bindingOf(root);
  return binding && writesTo(binding).length > 0 ? callee : (binding ?? root.getSourceFile());
}

function findTarget(callee: ts.Expression): Target | undefined {
  const declared = hostOf(callee).wrappers.find((wrapper) => matchesDeclared(callee, wrapper));
  if (declared) return { kind: 'declared', name: declared.name, argument: declared.argument ?? 0 };
  const search = newSearch({ forCallee: true, readsCallers: () => false, steps: LIMITS.calleeSteps });
  const values = resolveWhole(source(callee), search).filter((value) => !isNullish(value));
  for (const value of values) {
    const api = value.kind === 'external' ? apiOf(value) : undefined;
    if (api && value.kind === 'external') {
      const isSame = (other: Value) =>
        other.kind === 'external' && JSON.stringify(apiOf(other)) === JSON.stringify(api);
      return { kind: 'api', api, presets: value.presets, certain: values.every(isSame) };
    }
    if (value.kind !== 'source' || !isFunction(value.node)) continue;
    const wrapper = wrapperOf(value.node);
    if (wrapper) return { kind: 'wrapper', fn: value.node, made: value.frame, wrapper };
  }
  return undefined;
}
