import { ts } from 'ts-morph';
import { LIMITS } from '../limits.ts';
import { isGlobal } from '../syntax/bindings.ts';
import { dottedName, isAccess, isFunction, methodCall } from '../syntax/nodes.ts';
import { returnedValues } from './call-results.ts';
import { partOfMap } from './map-parts.ts';
import { changesThrough } from './object-changes.ts';
import {
  handedIn,
  type List,
  type Holder,
  externalCallee,
  giveUp,
  type Origin,
  heldBy,
  INDEX,
  inside,
  limited,
  passedBy,
  type Search,
  source,
  type Source,
  type Unseen,
  UNSEEN,
  type Value,
} from './value.ts';

const REARRANGING = new Set(['filter', 'slice', 'sort', 'toSorted', 'reverse', 'toReversed', 'values']);

export function itemsOf(list: Value, search: Search): List {
  const origin = list.kind === 'source' ? list : undefined;
  const given = origin && asGiven(origin, search);
  const unseen = (from: Partial<Unseen> = {}): List => ({
    items: [{ ...UNSEEN, spread: given, ...from }],
    exact: false,
  });
  return limited(search, unseen(), () => {
    const lists = search.resolveWhole(list).map((value): List => {
      if (value.kind === 'undefined' || (value.kind === 'unseen' && value.cause === 'falsy'))
        return { items: [], exact: false };
      if (value.kind === 'unseen')
        return unseen(value.spread ? value : { parameter: value.parameter, cause: value.cause });
      const made =
        value.kind === 'arguments'
          ? combined(value.items.map((item) => passedItems(item, search)))
          : madeList(value, search);
      const changed = made && 'holders' in value ? withChanges(made, value.holders, origin, search) : unseen();
      const passer = value.kind === 'source' ? value.passedBy : undefined;
      return { ...changed, items: changed.items.map((item) => passedBy(item, passer)) };
    });
    const all = lists.flatMap((found) => found.items);
    const items = origin && given && given !== origin ? handedIn([given, origin], all) : all;
    if (items.length > LIMITS.values) return giveUp(search, unseen());
    const exact = lists.length === 1 && lists.every((found) => found.exact);
    return { items, exact: exact && !items.some((item) => item.kind === 'unseen' && item.spread) };
  });
}

/** The argument that a parameter stands for in the call being followed, or else the expression itself. */
function asGiven(list: Source, search: Search): Source {
  const steps = list.frame && (ts.isIdentifier(list.node) || isAccess(list.node)) ? search.follow(list) : undefined;
  const given = steps?.find((value) => value.kind === 'source' && value.passedBy === 'frame');
  return given?.kind === 'source' ? limited(search, given, () => asGiven(given, search)) : list;
}

function passedItems(argument: Value, search: Search): List {
  const spread = argument.kind === 'unseen' ? argument.spread : undefined;
  return spread
    ? { items: handedIn([spread], itemsOf(spread, search).items), exact: false }
    : { items: [argument], exact: true };
}

function madeList(value: Value, search: Search): List | undefined {
  if (value.kind !== 'source') return undefined;
  const { node, frame } = value;
  if (ts.isArrayLiteralExpression(node)) return spreadOut(node.elements, value, search);
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
  const [first, second] = node.arguments ?? [];
  const name = dottedName(node.expression);
  if (first && !second && (name === 'Array.from' || name === 'Set')) {
    return { ...itemsOf(source(first, frame), search), exact: false };
  }
  if (name === 'Map' && search.widely)
    return { items: first ? itemsOf(source(first, frame), search).items : [], exact: false };
  if (first && /^Object\.(keys|values|entries)$/.test(name ?? ''))
    return listedObject(name, source(first, frame), search);

  const method = methodCall(node);
  const origin = originOfItems(value, method?.name, search);
  if (origin) return { items: [{ kind: 'unseen', spread: value, origin }], exact: false };
  const ofMap = method && partOfMap(source(method.receiver, frame), method.name, search);
  if (ofMap) return ofMap;
  if (method && /^flat(Map)?$/.test(method.name) && search.widely) {
    const base = itemsOf(source(method.receiver, frame), search);
    const { items } = method.name === 'flatMap' && first ? mapped(base, source(first, frame), value, search) : base;
    return {
      items: items.flatMap((item) => (item.kind === 'source' ? concatenated(item, search).items : item)),
      exact: false,
    };
  }
  if (method?.name === 'entries') {
    const { items } = itemsOf(source(method.receiver, frame), search);
    const isOpen = items.some((item) => item.kind === 'unseen' && !item.cause);
    return isOpen ? undefined : { items: items.map((item) => pair(INDEX, item)), exact: false };
  }
  if (!method || !(REARRANGING.has(method.name) || method.name === 'concat' || method.name === 'map')) return undefined;
  const base = itemsOf(source(method.receiver, frame), search);
  // As text, an item is the same before and after.
  if (method.name === 'map' && first && isGlobal(first, 'String')) return { ...base, exact: false };
  if (method.name === 'map') return first && mapped(base, source(first, frame), value, search);
  if (method.name === 'filter') return { items: base.items.map(filtered), exact: false };
  if (method.name !== 'concat') return { ...base, exact: false };
  return combined([base, ...method.call.arguments.map((argument) => concatenated(source(argument, frame), search))]);
}

const LISTS_FILES =
  /^((fs|fs\/promises|fs-extra|graceful-fs)\.(promises\.)?(readdir|glob)(Sync)?|(glob|fast-glob|globby|tinyglobby)(\.\w+)?)$/;

function originOfItems(call: Source, method: string | undefined, search: Search): Origin | undefined {
  if (method === 'split') return { kind: 'piece', call };
  if ((method === 'match' || method === 'exec') && search.widely) return { kind: 'capture', call };
  const mayList = !search.forCallee && !REARRANGING.has(method ?? '') && method !== 'map' && method !== 'concat';
  return mayList && LISTS_FILES.test(externalCallee(call, search) ?? '') ? { kind: 'entry', call } : undefined;
}

function filtered(item: Value): Value {
  if (item.kind === 'unseen' && item.origin?.kind === 'piece')
    return { ...item, origin: { ...item.origin, isFiltered: true } };
  // As in `lines.map((line) => line.trim()).filter(Boolean)`.
  const frame = item.kind === 'source' ? item.frame : undefined;
  const [first] = frame?.args ?? [];
  if (item.kind !== 'source' || !frame || first?.kind !== 'unseen' || !first.origin) return item;
  return { ...item, frame: { ...frame, args: [filtered(first), ...frame.args.slice(1)] } };
}

function listedObject(lister: string | undefined, object: Source, search: Search): List | undefined {
  const keys = lister === 'Object.values' ? undefined : search.keysOf(object);
  const entries = () =>
    keys?.flatMap((key) =>
      (key.kind === 'key' ? search.membersOf(object, key.text) : [key]).map((value) => pair(key, value)),
    );
  const items = lister === 'Object.values' ? search.anyMember(object) : lister === 'Object.keys' ? keys : entries();
  return items && { items, exact: false };
}

function pair(key: Value, value: Value): Value {
  return { kind: 'arguments', items: [key, value], holders: [] };
}

function spreadOut(elements: readonly ts.Expression[], { frame }: Pick<Source, 'frame'>, search: Search): List {
  return combined(
    elements.map((element) => {
      if (ts.isSpreadElement(element)) return itemsOf(source(element.expression, frame), search);
      return { items: [ts.isOmittedExpression(element) ? UNSEEN : source(element, frame)], exact: true };
    }),
  );
}

/** `concat` takes a list's items, and anything else as one item. */
function concatenated(argument: Source, search: Search): List {
  const isText = (value: Value) =>
    value.kind === 'source' && (ts.isLiteralExpression(value.node) || ts.isTemplateExpression(value.node));
  return search.resolveWhole(argument).every(isText) ? { items: [argument], exact: true } : itemsOf(argument, search);
}

function mapped(base: List, mapper: Source, call: Source, search: Search): List {
  const [fn, ...others] = search.resolveWhole(mapper);
  const { node, frame } = fn?.kind === 'source' && others.length === 0 ? fn : mapper;
  if (!isFunction(node) || node !== mapper.node) {
    return {
      items: [
        {
          kind: 'unseen',
          spread: call,
          mappedBy: mapper,
          origin: base.items.find((item) => item.kind === 'unseen')?.origin,
        },
      ],
      exact: false,
    };
  }
  const results = base.items.map((item) => {
    const argument = item.kind === 'unseen' ? { ...item, spread: undefined } : item;
    return returnedValues({ fn: node, args: [argument, INDEX, UNSEEN], outer: frame });
  });
  return { items: results.flat(), exact: base.exact && results.every((values) => values.length === 1) };
}

function withChanges(list: List, holders: readonly Holder[], origin: Source | undefined, search: Search): List {
  const { writes, mutations, unknown, overwritten } = changesThrough(holders, search);
  const items = list.items.map((item, index) => {
    return heldBy(
      item,
      holders.map((holder) => inside(holder, String(index))),
    );
  });
  for (const call of mutations) {
    const method = methodCall(call)?.name;
    const added = spreadOut(
      call.arguments.slice(method === 'splice' ? 2 : 0),
      { frame: frameAt(call, origin) },
      search,
    ).items;
    if (method === 'unshift') items.unshift(...added);
    else if (method === 'set' && search.widely) items.push({ kind: 'arguments', items: added, holders: [] });
    else if (/^(push|splice|fill|add)$/.test(method ?? '')) items.push(...added);
  }
  if (unknown || [...writes.keys()].some((key) => key !== 'length')) {
    items.push({ kind: 'unseen', spread: origin, cause: writes.size > 0 || overwritten ? undefined : 'changed' });
  }
  return { items, exact: list.exact && !unknown && writes.size === 0 && mutations.length === 0 };
}

function frameAt(call: ts.Node, origin: Source | undefined) {
  return origin?.node.getSourceFile() === call.getSourceFile() ? origin.frame : undefined;
}

function combined(lists: List[]): List {
  return { items: lists.flatMap(({ items }) => items), exact: lists.every(({ exact }) => exact) };
}
