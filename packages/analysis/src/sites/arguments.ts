import { ts } from 'ts-morph';
import type { Api } from '../site.ts';
import { isFunction } from '../syntax/nodes.ts';
import { nameOf } from '../text/name-signs.ts';
import { declaredTypes } from '../types/declared.ts';
import { itemsOf } from '../values/list-items.ts';
import { entriesOf, membersOf } from '../values/object-members.ts';
import { resolveWhole } from '../values/resolve.ts';
import { isNullish, isSpread, type Search, UNSEEN, type Value } from '../values/value.ts';

/** What each argument of a call is. */
export interface Arguments {
  /** The program, or the whole command. */
  program: Value;
  list: ArgumentList | undefined;
  options: Value | undefined;
  callback: Value | undefined;
  /** The expressions that hold the program and the list. */
  commandNodes: ts.Expression[];
  /** Whether each is certain to be what it is taken for. */
  certain: boolean;
}

/** A program's arguments, and where they are written. */
export interface ArgumentList {
  value: Value;
  node: ts.Node;
}

type Rest = Record<Role, Value | undefined> & { certain: boolean };

type Role = 'list' | 'options' | 'callback';

const NAMES: readonly [RegExp, Role][] = [
  [/(^|_)(cb|done|next|resolve|reject|fn|noop)$|callback|handler|^(on|handle)[A-Z]/i, 'callback'],
  [/opt(ion)?s?$|config|settings/i, 'options'],
];

/** Absent where the call runs nothing. `forText` is the search in which the command's text is read. */
export function sortArguments(
  [first, ...others]: readonly Value[],
  api: Api,
  search: Search,
  forText: Search,
): Arguments | undefined {
  if (first === undefined || api.takes === 'template') return undefined;
  if (api.list === 'whole') return sortWholeList(first, others[0], search, forText);
  if (first.kind === 'source' && ts.isObjectLiteralExpression(first.node)) return undefined;
  if (api.list === 'spread') {
    const last = others.at(-1);
    const options = last && roleByValue(last, search) === 'options' ? last : undefined;
    const words = options ? others.slice(0, -1) : others;
    const [node] = nodesOf([...words, first]);
    const list = node && { value: listOf(words), node };
    return { program: first, list, options, callback: undefined, commandNodes: nodesOf([first]), certain: true };
  }
  const roles: Role[] = [
    ...(api.takes === 'argv' && api.list !== 'option' ? ['list' as const] : []),
    'options',
    ...(api.form === 'callback' || api.withCallback ? ['callback' as const] : []),
  ];
  const rest = sortRest(others, roles, search);
  const [value] = api.list === 'option' && rest.options ? membersOf(rest.options, 'args', forText) : [rest.list];
  const list = value?.kind === 'source' ? { value, node: value.node } : undefined;
  return { ...rest, program: first, list, commandNodes: nodesOf([first, value]) };
}

function sortWholeList(first: Value, second: Value | undefined, search: Search, forText: Search): Arguments {
  const isOptions = roleByValue(first, search) === 'options';
  const [whole = UNSEEN] = isOptions ? membersOf(first, 'cmd', forText) : [first];
  const [program = UNSEEN, ...words] = itemsOf(whole, forText).items;
  const [node] = nodesOf([whole]);
  return {
    program,
    list: node && { value: listOf(words), node },
    options: isOptions ? first : second,
    callback: undefined,
    commandNodes: nodesOf([program]),
    certain: true,
  };
}

function listOf(items: readonly Value[]): Value {
  return { kind: 'arguments', items, holders: [] };
}

function nodesOf(values: readonly (Value | undefined)[]): ts.Expression[] {
  return values.flatMap((value) => (value?.kind === 'source' ? (value.node as ts.Expression) : []));
}

/** Node tells the arguments after the first apart by their types, and any of them may be left out. */
function sortRest(rest: readonly Value[], roles: Role[], search: Search): Rest {
  const sorted: Rest = { list: undefined, options: undefined, callback: undefined, certain: !rest.some(isSpread) };
  for (const [at, value] of rest.entries()) {
    const isForced = rest.length - at >= roles.length;
    const seen = isForced ? roles[0] : roleByValue(value, search);
    const guessed =
      value.kind === 'source' ? NAMES.find(([pattern]) => pattern.test(nameOf(value.node) ?? ''))?.[1] : undefined;
    const isLast = at === rest.length - 1;
    const fallback = roles[0] === 'list' ? 'list' : roles.at(isLast ? -1 : 0);
    const role = [seen, guessed, fallback].find((each) => each && roles.includes(each));
    if (role === undefined) break;
    if (seen === undefined && (role !== 'callback' || guessed !== role)) sorted.certain &&= role === 'list' && !isLast;
    sorted[role] = value;
    roles.splice(0, roles.indexOf(role) + 1);
  }
  return sorted;
}

function roleByValue(value: Value, search: Search): Role | undefined {
  const values = resolveWhole(value, search).filter((each) => !isNullish(each));
  const declared = value.kind === 'source' ? declaredTypes(value.node) : [];
  for (const node of [...values.flatMap((each) => (each.kind === 'source' ? [each.node] : [])), ...declared]) {
    if (typeof node === 'string') continue;
    if (isFunction(node) || ts.isFunctionTypeNode(node)) return 'callback';
    if (entriesOf(node) || ts.isTypeLiteralNode(node)) return 'options';
    if (ts.isArrayLiteralExpression(node) || ts.isArrayTypeNode(node)) return 'list';
  }
  return undefined;
}
