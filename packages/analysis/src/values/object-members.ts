import { ts } from 'ts-morph';
import { hasExportModifier, isGlobal, lookUp } from '../syntax/bindings.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import {
  assignedValue,
  contains,
  dottedName,
  isFunction,
  isWritten,
  methodCall,
  propertyName,
} from '../syntax/nodes.ts';
import { optionDefaults } from './option-defaults.ts';
import { annotatedInstances } from '../types/instances.ts';
import { returnedValues } from './call-results.ts';
import { changesThrough, overwritesItself } from './object-changes.ts';
import { classMembers, instanceMembers } from './class-members.ts';
import { exportedValues } from './module-exports.ts';
import {
  isNullish,
  isSpread,
  CHANGED,
  type External,
  heldBy,
  inside,
  limited,
  picked,
  type Origin,
  passedBy,
  qualifiedName,
  type Search,
  source,
  type Source,
  UNDEFINED,
  type Unseen,
  UNSEEN,
  type Value,
} from './value.ts';

/** A parameter of such a name is a bag of named arguments. */
const NAMED_ARGUMENTS = /^_?(opts?|options|config|params|spec|settings)$/i;

/** What `owner.name` may be. */
export function membersOf(owner: Value, name: string, search: Search): Value[] {
  return limited(search, [UNSEEN], () => {
    const owners = search.resolve(owner);
    const unseen = owner.kind === 'source' && search.forCallee && owners.some(({ kind }) => kind === 'unseen');
    const annotated = unseen ? annotatedInstances(owner.node) : [];
    const members = [...owners, ...annotated].flatMap((value) => {
      const found = memberOf(value, name, search);
      const isOutput = name === 'stdout' || name === 'stderr';
      const origin: Origin = { kind: 'output', call: value.kind === 'source' ? value : undefined };
      return isOutput
        ? found.map((each) => (each.kind === 'unseen' && !each.cause ? { ...each, origin } : each))
        : found;
    });
    const isOpen = ({ kind }: Value) => kind === 'unseen' || kind === 'external';
    const defaults =
      search.widely && members.some(isOpen) ? [owner, ...owners].flatMap((each) => optionDefaults(each, name)) : [];
    const variables = search.widely ? assignedVariables(owner, owners, name) : [];
    return [...members, ...[...new Set(defaults), ...variables].map((node) => source(node))];
  });
}

/** What the file that reads an environment variable also sets it to. */
function assignedVariables(owner: Value, owners: readonly Value[], name: string): ts.Expression[] {
  const isEnvironment = owners.some((value) => value.kind === 'external' && qualifiedName(value) === 'process.env');
  if (!isEnvironment || owner.kind !== 'source') return [];
  const accesses = inventoryOf(owner.node.getSourceFile()).accesses.get(name) ?? [];
  return accesses
    .filter((access) => /(^|\.)env$/.test(dottedName(access.expression) ?? '') && isWritten(access))
    .flatMap(({ parent }) => (ts.isBinaryExpression(parent) ? parent.right : []));
}

/** Every property's value, when `owner` is an object written out in full. */
export function anyMember(owner: Value, search: Search): Value[] | undefined {
  const values: Value[] = [];
  for (const object of search.resolveWhole(owner)) {
    if (object.kind !== 'source' || !ts.isObjectLiteralExpression(object.node)) return undefined;
    const { writes, overwritten } = changesThrough(object.holders, search);
    if (overwritten) return undefined;
    const written = writes.keys();
    for (const name of [...object.node.properties.map((property) => propertyName(property.name)), ...written]) {
      values.push(...(name === undefined ? [UNSEEN] : memberOf(object, name, search)));
    }
  }
  return values.length > 0 ? values : undefined;
}

/** A property, or an object whose properties are copied. */
type Entry = Exclude<ts.ObjectLiteralElementLike, ts.SpreadAssignment> | ts.Expression;

/** What an object literal or `Object.assign({}, …)` is made of. Later entries outrank earlier ones. */
export function entriesOf(node: ts.Node): readonly Entry[] | undefined {
  if (ts.isObjectLiteralExpression(node))
    return node.properties.map((property) => (ts.isSpreadAssignment(property) ? property.expression : property));
  const method = methodCall(node);
  const [target] = method?.name === 'assign' && isGlobal(method.receiver, 'Object') ? method.call.arguments : [];
  return target && ts.isObjectLiteralExpression(target) ? method?.call.arguments : undefined;
}

/** The names of its properties, when `owner` is an object written out in full. */
export function keysOf(owner: Value, search: Search): Value[] | undefined {
  const keys = search.resolveWhole(owner).flatMap((object): (Value | undefined)[] => {
    if (object.kind !== 'source' || !ts.isObjectLiteralExpression(object.node)) return [undefined];
    const { writes, unknown, overwritten } = changesThrough(object.holders, search);
    if (overwritten) return [undefined];
    const written = object.node.properties.map(({ name }) => propertyName(name));
    const own = [...written, ...writes.keys()].map((text) =>
      text === undefined ? text : ({ kind: 'key', text } as const),
    );
    return unknown ? [...own, CHANGED] : own;
  });
  return keys.length > 0 && keys.every((key) => key !== undefined) ? keys : undefined;
}

function memberOf(owner: Value, name: string, search: Search): Value[] {
  switch (owner.kind) {
    case 'undefined':
      return [UNDEFINED];
    case 'unseen':
      return [unseenMember(owner, name)];
    case 'external':
      return [externalMember(owner, name)];
    case 'module':
      return exportedValues(owner, name, search);
    case 'instance':
      return instanceMembers(owner.owner, name, search);
    case 'key':
      return [UNSEEN];
    case 'arguments':
      return itemAt(owner, name, search);
    case 'source':
      return isNullish(owner) ? [UNDEFINED] : sourceMembers(owner, name, search);
  }
}

function unseenMember(owner: Unseen, name: string): Value {
  if (owner.cause) return owner;
  const { parameter, isSpare } = owner;
  const isRest = parameter && ts.isParameter(parameter.declaration) && parameter.declaration.dotDotDotToken;
  const isArgument = isRest ? name === '0' : NAMED_ARGUMENTS.test(parameter?.name ?? '');
  const member: Unseen = isArgument && !owner.spread ? { kind: 'unseen', parameter } : UNSEEN;
  return isSpare ? { ...member, isSpare } : member;
}

function externalMember(owner: External, name: string): External {
  if (owner.path.length === 0 && name === 'default') return owner;
  const isGlobalObject = !owner.module && (owner.path[0] === 'globalThis' || owner.path[0] === 'global');
  return { ...owner, path: isGlobalObject ? [name] : [...owner.path, name] };
}

function sourceMembers(owner: Source, name: string, search: Search): Value[] {
  const { node } = owner;
  if (ts.isSourceFile(node)) return [name === 'exports' ? { kind: 'module', file: node, holders: [] } : UNSEEN];
  if (ts.isArrayLiteralExpression(node)) return itemAt(owner, name, search);
  if (ts.isCallExpression(node) && /^\d+$/.test(name)) return piecesOf(owner, search);
  if (ts.isEnumDeclaration(node)) {
    const member = node.members.find((candidate) => propertyName(candidate.name) === name);
    return [member ? source(member.initializer ?? member) : UNSEEN];
  }
  if (ts.isModuleDeclaration(node)) {
    const [statement] = node.body && ts.isModuleBlock(node.body) ? node.body.statements : [];
    const binding = statement && lookUp(name, statement);
    return binding && hasExportModifier(binding) ? search.bindingValues(binding) : [UNSEEN];
  }
  const entries = entriesOf(node);
  if (entries) return withChanges(owner, name, writtenMembers(owner, entries, name, search), search);
  if (ts.isClassLike(node)) return withChanges(owner, name, classMembers(node, name, search), search);
  if (!isFunction(node)) return [UNSEEN];
  const attached = withChanges(owner, name, [], search);
  return attached.length > 0 ? attached : [UNSEEN];
}

function withChanges(owner: Source, name: string, initial: Value[], search: Search): Value[] {
  const { writes, unknown, overwritten } = changesThrough(owner.holders, search);
  const throughThis = (inventoryOf(owner.node.getSourceFile()).accesses.get(name) ?? []).filter((access) => {
    return access.expression.kind === ts.SyntaxKind.ThisKeyword && contains(owner.node, access) && isWritten(access);
  });
  const assigned = [...(writes.get(name) ?? []), ...throughThis].map((access) => {
    const value = assignedValue(access);
    return value ? source(value) : UNSEEN;
  });
  const holders = owner.holders.map((holder) => inside(holder, name));
  const values = [...initial, ...assigned].map((value) => passedBy(heldBy(value, holders), owner.passedBy));
  if (overwritten || (!search.forCallee && overwritesItself(owner.node))) return [...values, UNSEEN];
  return unknown ? [...values, CHANGED] : values;
}

function writtenMembers({ frame }: Source, entries: readonly Entry[], name: string, search: Search): Value[] {
  const values: Value[] = [];
  for (const property of entries.toReversed()) {
    if (!ts.isObjectLiteralElementLike(property)) {
      const spread = membersOf(source(property, frame), name, search);
      const mayBeAbsent = (value: Value) => value.kind === 'undefined' || value.kind === 'unseen';
      values.push(...spread.filter((value) => value.kind !== 'undefined'));
      if (!spread.some(mayBeAbsent)) return values;
      continue;
    }
    const key = propertyName(property.name);
    if (key === undefined || key === '__proto__') values.push(CHANGED);
    if (key !== name || ts.isSetAccessor(property)) continue;
    if (ts.isGetAccessor(property)) return [...values, ...returnedValues({ fn: property, args: [], outer: frame })];
    if (ts.isPropertyAssignment(property)) return [...values, source(property.initializer, frame)];
    return [...values, source(ts.isShorthandPropertyAssignment(property) ? property.name : property, frame)];
  }
  return [...values, name in Object.prototype ? UNSEEN : UNDEFINED];
}

/** An item of a list that a call gives, of which no more is known than where it comes from. */
function piecesOf(list: Source, search: Search): Value[] {
  if (search.forCallee) return [UNSEEN];
  const { items } = search.itemsOf(list);
  const pieces = items.filter((item) => item.kind === 'source' || (item.kind === 'unseen' && item.origin));
  return pieces.length === items.length && pieces.length > 0 ? pieces.map(picked) : [UNSEEN];
}

function itemAt(list: Value, name: string, search: Search): Value[] {
  if (!/^\d+$/.test(name)) return [UNSEEN];
  const { items, exact } = search.itemsOf(list);
  return exact && !items.some(isSpread) ? [items[Number(name)] ?? UNDEFINED] : [...items, UNDEFINED];
}
