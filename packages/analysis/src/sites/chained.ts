import { ts } from 'ts-morph';
import { LIBRARIES } from '../scan/libraries.ts';
import type { Api } from '../site.ts';
import { accessedName, isAccess, unwrap } from '../syntax/nodes.ts';
import { follow, resolveWhole } from '../values/resolve.ts';
import { type External, limited, type Search, source } from '../values/value.ts';
import { apiFrom, ownersOf } from './apis.ts';

type Maker = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

const METHOD_NAMES = new Set(
  LIBRARIES.flatMap(({ functions }) => functions.flatMap(({ on, names }) => (on ? names : []))),
);

/** A method that starts a process, as in `cat(file).exec(…)` or `new Deno.Command(…).output()`. */
export function chainedApiOf(
  callee: ts.Expression,
  search: Search,
): { api: Api; construction: ts.NewExpression | undefined } | undefined {
  const access = unwrap(callee);
  const name = isAccess(access) ? accessedName(access) : undefined;
  if (!isAccess(access) || name === undefined || !METHOD_NAMES.has(name)) return undefined;
  const maker = makerOf(access.expression, search);
  const origin = maker && originOf(maker, search);
  if (!origin) return undefined;
  const { libraries, name: madeBy } = ownersOf(origin);
  const construction = ts.isNewExpression(maker) ? maker : undefined;
  const owner = construction ? madeBy : '*';
  for (const library of libraries) {
    const functions = library.functions.find(({ on, names }) => on === owner && names.includes(name));
    if (functions) return { api: apiFrom(library, functions, construction ? `${owner}.${name}` : name), construction };
  }
  return undefined;
}

/** The one call that an expression holds the result of. */
function makerOf(expression: ts.Node, search: Search): Maker | undefined {
  const node = unwrap(expression as ts.Expression);
  if (ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node)) return node;
  return limited(search, undefined, () => {
    const [value, ...others] = follow(source(node), search)?.filter((each) => each.kind === 'source') ?? [];
    return value && others.length === 0 ? makerOf(value.node, search) : undefined;
  });
}

/** The library's function at the start of a chain of calls. */
function originOf(maker: Maker, search: Search): External | undefined {
  const callee = unwrap(ts.isTaggedTemplateExpression(maker) ? maker.tag : maker.expression);
  const external = resolveWhole(source(callee), search).find((value) => value.kind === 'external');
  if (external || !isAccess(callee)) return external;
  const earlier = makerOf(callee.expression, search);
  return earlier && limited(search, undefined, () => originOf(earlier, search));
}
