import { ts } from 'ts-morph';
import type { Api } from '../site.ts';
import { isFunction } from '../syntax/nodes.ts';
import { nameOf } from '../text/names.ts';
import { declaredTypes } from '../types/declared.ts';
import { entriesOf } from '../values/members.ts';
import { isSpread } from '../values/parameters.ts';
import { isNullish, resolveWhole } from '../values/resolve.ts';
import type { Search, Value } from '../values/value.ts';

/** The arguments after the first. Node tells them apart by their types, and any of them may be left out. */
export interface Rest {
  list: Value | undefined;
  options: Value | undefined;
  callback: Value | undefined;
  /** Whether each is certain to be what it is taken for. */
  certain: boolean;
}

type Role = 'list' | 'options' | 'callback';

const NAMES: readonly [RegExp, Role][] = [
  [/(^|_)(cb|done|next|resolve|reject|fn|noop)$|callback|handler|^(on|handle)[A-Z]/i, 'callback'],
  [/opt(ion)?s?$|config|settings/i, 'options'],
];

export function sortArguments(rest: readonly Value[], { takes, form, module }: Api, search: Search): Rest {
  const hasCallback = form === 'callback' || module === 'shelljs' || (module === '@debash/runtime' && form === 'child');
  const roles: Role[] = [
    ...(takes === 'argv' ? ['list' as const] : []),
    'options',
    ...(hasCallback ? ['callback' as const] : []),
  ];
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
