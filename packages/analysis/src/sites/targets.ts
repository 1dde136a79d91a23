import { isDeepStrictEqual } from 'node:util';
import { ts } from 'ts-morph';
import { append, cached, memoize } from '../collections.ts';
import { hostOf, sessionStore, type WrapperConfig } from '../host.ts';
import { LIMITS } from '../limits.ts';
import type { Api } from '../site.ts';
import { type Binding, bindingOf, writesTo } from '../syntax/bindings.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import {
  accessedName,
  callOf,
  dottedName,
  enclosingFunction,
  type FunctionNode,
  isAccess,
  isFunction,
  isWritten,
  literalText,
  unwrap,
} from '../syntax/nodes.ts';
import { resolveWhole } from '../values/resolve.ts';
import { type Frame, source, type Value } from '../values/value.ts';
import { apiOf } from './apis.ts';
import { chainedApiOf } from './chained.ts';
import { matchesDeclared } from './declared.ts';
import type { Callee } from './direct.ts';
import { type Call, calleeOf } from './invocation.ts';

/** A function whose parameter becomes a command, or a part of one that is meant to be read by the shell. */
export interface Wrapper {
  /** The calls inside it that run the command, those for POSIX first. */
  calls: Call[];
  parameters: ReadonlySet<Binding>;
}

type WrapperOf = (fn: FunctionNode) => Wrapper | undefined;
import { newSearch, externalName } from '../values/search.ts';

/** A function that starts a process. */
export type Target = { guessed: boolean } & Starter;

type Starter =
  | ({ kind: 'api' } & Callee)
  | { kind: 'wrapper'; fn: FunctionNode; made: Frame | undefined; wrapper: Wrapper }
  | { kind: 'declared'; declared: WrapperConfig };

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

export function targetAmong(call: Call, wrapperOf: WrapperOf): Target | undefined {
  const callee = calleeOf(call);
  const inner = unwrap(callee);
  if ((isAccess(inner) && BUILT_IN_METHODS.has(accessedName(inner) ?? '')) || nesting > LIMITS.callDepth)
    return undefined;
  nesting++;
  try {
    const byName = cached(targets(call), ownerOf(inner), () => new Map<string, Target | undefined>());
    return cached(byName, dottedName(inner) ?? '', () => findTarget(callee, wrapperOf));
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

/** A module calls through its own exports so that others can replace the function. */
function isOwnExport(callee: ts.Expression): boolean {
  const inner = unwrap(callee);
  return /^(module\.)?exports\./.test(dottedName(ts.isBinaryExpression(inner) ? inner.right : inner) ?? '');
}

function findTarget(callee: ts.Expression, wrapperOf: WrapperOf): Target | undefined {
  const guesses: string[] = [];
  const starter = findStarter(callee, guesses, wrapperOf);
  return starter && { ...starter, guessed: guesses.length > 0 };
}

function findStarter(callee: ts.Expression, guesses: string[], wrapperOf: WrapperOf): Starter | undefined {
  const declared = hostOf(callee).wrappers.find((wrapper) => matchesDeclared(callee, wrapper));
  if (declared) return { kind: 'declared', declared };
  const settings = { forCallee: true, guesses, readsCallers: () => false, steps: LIMITS.calleeSteps };
  const values = resolveWhole(source(callee), newSearch(settings));
  for (const value of values) {
    const api = value.kind === 'external' ? apiOf(value) : undefined;
    if (api && value.kind === 'external') {
      const isSame = (other: Value) => other.kind === 'external' && isDeepStrictEqual(apiOf(other), api);
      return {
        kind: 'api',
        api,
        presets: value.presets,
        construction: undefined,
        certain: values.every(isSame) && !isMocked(api, callee) && !isOwnExport(callee),
      };
    }
    if (value.kind !== 'source' || !isFunction(value.node)) continue;
    const wrapper = wrapperOf(value.node);
    if (wrapper) return { kind: 'wrapper', fn: value.node, made: value.frame, wrapper };
  }
  const chained = chainedApiOf(callee, newSearch(settings));
  return chained && { kind: 'api', ...chained, presets: undefined, certain: true };
}

/** Whether the file puts another function in the library's own, as `cp.exec = …` or `spyOn(cp, 'exec')` does. */
function isMocked({ module, name }: Api, place: ts.Node): boolean {
  const file = place.getSourceFile();
  const assigned = inventoryOf(file).accesses.get(name)?.filter(isWritten) ?? [];
  const owners = [...assigned.map(({ expression }) => expression), ...(spiesIn(file).get(name) ?? [])];
  return owners.some((owner) => externalName(owner) === module);
}

const SPIES = ['spyOn', 'spy', 'stub', 'method', 'replace', 'defineProperty'];

/** The objects that are handed to a mocking function, by the property that it is told to replace. */
const spiesIn = memoize((file: ts.SourceFile) => {
  const { accesses, names } = inventoryOf(file);
  const spied = new Map<string | undefined, ts.Expression[]>();
  for (const spy of SPIES.flatMap((name) => [...(accesses.get(name) ?? []), ...(names.get(name) ?? [])])) {
    const [owner, key] = callOf(spy)?.arguments ?? [];
    if (owner) append(spied, literalText(key), owner);
  }
  return spied;
});
