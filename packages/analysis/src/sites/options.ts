import { ts } from 'ts-morph';
import type { Constant, Options, OptionValue } from '../site.ts';
import { propertyName } from '../syntax/nodes.ts';
import { changesThrough } from '../values/object-changes.ts';
import { itemsOf } from '../values/list-items.ts';
import { entriesOf, membersOf } from '../values/object-members.ts';
import { resolve, resolveAll, resolveWhole } from '../values/resolve.ts';
import { isNullish, limited, type Search, source, type Value } from '../values/value.ts';

const { SyntaxKind } = ts;

/** What the options of a call hold. Later objects outrank earlier ones, as a call's own do a library's presets. */
export function readOptions(objects: readonly Value[], node: ts.Expression | undefined, search: Search): Options {
  const properties = new Map<string, OptionValue>();
  let complete = true;
  for (const object of objects) {
    const keys = new Set<string>();
    complete = collectKeys(object, keys, search) && complete;
    for (const key of keys) {
      const values = membersOf(object, key, search);
      const sources = values.filter((value) => value.kind === 'source');
      const written = sources.find((value) => value.node.kind !== SyntaxKind.FalseKeyword) ?? sources[0];
      if (written) properties.set(key, { node: written.node as ts.Expression, constant: constantOf(values, search) });
      else complete = false;
    }
  }
  return { node, complete, properties };
}

/** Says whether the keys found are all that there can be. */
function collectKeys(object: Value, keys: Set<string>, search: Search): boolean {
  return limited(search, false, () => {
    const found = resolveWhole(object, search).map((value) => {
      if (isNullish(value) || (value.kind === 'unseen' && value.cause === 'falsy')) return true;
      const entries = value.kind === 'source' ? entriesOf(value.node) : undefined;
      if (value.kind !== 'source' || !entries) return false;
      const { writes, unknown } = changesThrough(value.holders, search);
      for (const key of writes.keys()) keys.add(key);
      const own = entries.map((property) => {
        if (!ts.isObjectLiteralElementLike(property)) return collectKeys(source(property, value.frame), keys, search);
        const key = propertyName(property.name);
        if (key !== undefined) keys.add(key);
        return key !== undefined && key !== '__proto__';
      });
      return !unknown && own.every(Boolean);
    });
    return found.length > 0 && found.every(Boolean);
  });
}

function constantOf(values: readonly Value[], search: Search): { value: Constant } | undefined {
  const constants = resolveAll(values, search).map((value) => constantOfOne(value, search));
  const [first] = constants;
  return first && constants.every((each) => each && JSON.stringify(each.value) === JSON.stringify(first.value))
    ? first
    : undefined;
}

function constantOfOne(value: Value, search: Search): { value: Constant } | undefined {
  if (value.kind !== 'source') return value.kind === 'undefined' ? { value: undefined } : undefined;
  const { node } = value;
  if (ts.isStringLiteralLike(node)) return { value: node.text };
  if (ts.isNumericLiteral(node)) return { value: Number(node.text) };
  if (node.kind === SyntaxKind.NullKeyword) return { value: null };
  if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
    return { value: node.kind === SyntaxKind.TrueKeyword };
  if (!ts.isArrayLiteralExpression(node)) return undefined;
  const { items, exact } = itemsOf(value, search);
  const constants = items.map((item) => limited(search, undefined, () => constantOf(resolve(item, search), search)));
  return exact && constants.every((each) => each !== undefined)
    ? { value: constants.map((each) => each.value) }
    : undefined;
}
