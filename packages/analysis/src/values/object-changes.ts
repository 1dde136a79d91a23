import { ts } from 'ts-morph';
import { append, cached, memoize } from '../collections.ts';
import { sessionStore } from '../host.ts';
import { LIMITS } from '../limits.ts';
import { ownersOf } from '../sites/apis.ts';
import { bindingOf, isExportedHere, referencesTo } from '../syntax/bindings.ts';
import {
  type Access,
  accessedName,
  assignedValue,
  callOf,
  dottedName,
  isAccess,
  isFunction,
  isWritten,
  methodCall,
  propertyName,
  walk,
  wrapped,
} from '../syntax/nodes.ts';
import { type Holder, qualifiedName, type Search, source, type Value } from './value.ts';

/** What may have been done to an object or a list since it was made. */
export interface Changes {
  /** Assignments and deletions, by property. */
  writes: Map<string, Access[]>;
  /** Calls of methods such as `push`. */
  mutations: ts.CallExpression[];
  /** It went where it cannot be followed, or a computed property was assigned. */
  unknown: boolean;
  /** It is seen to get properties or items that cannot be listed, as from `Object.assign`. `unknown` is set too. */
  overwritten: boolean;
}

const MUTATORS = new Set([
  'add',
  'set',
  'delete',
  'clear',
  'push',
  'unshift',
  'pop',
  'shift',
  'splice',
  'sort',
  'reverse',
  'fill',
  'copyWithin',
]);
const READERS =
  /^(console\.|JSON\.stringify$|Object\.(keys|values|entries|freeze|hasOwn)$|Array\.(isArray|from)$|String$|Boolean$|Set$|structuredClone$|(shell-quote|fs|fs\/promises|path|assert)(\.|$)|util\.(inspect|format)$)/;
const OVERWRITERS =
  /^(Object\.(assign|definePropert(y|ies))|(_|lodash)\.(assign|extend|merge|defaults|set))$|\.(push|unshift)\.(apply|call)$/;
const READING_METHODS = new Set(['concat', 'includes', 'indexOf', 'apply']);

const known = sessionStore(() => new WeakMap<object, Map<string, Changes>>());
let nesting = 0;

export function changesThrough(holders: readonly Holder[], search: Search): Changes {
  const all: Changes = { writes: new Map(), mutations: [], unknown: false, overwritten: false };
  for (const holder of holders) {
    if (holder.isArgument) continue;
    const { writes, mutations, unknown, overwritten } = changesOf(holder, search);
    for (const [name, accesses] of writes)
      all.writes.set(name, [...new Set([...(all.writes.get(name) ?? []), ...accesses])]);
    all.mutations = [...new Set([...all.mutations, ...mutations])];
    all.unknown ||= unknown;
    all.overwritten ||= overwritten;
  }
  return all;
}

/** Which function a name stands for does not depend on where its object is passed, so `thorough` may be off. */
function changesOf({ uses, path }: Holder, search: Search): Changes {
  const thorough = !search.forCallee;
  const changes: Changes = { writes: new Map(), mutations: [], unknown: false, overwritten: false };
  if (!uses[0]) return changes;
  if (nesting > LIMITS.wrapperDepth) return { ...changes, unknown: true };
  const byPath = cached(known(uses[0]), uses, () => new Map<string, Changes>());
  return cached(byPath, [thorough, ...path].join('\0'), () => {
    const tracker: Tracker = { changes, search, thorough, seen: new Set(), depth: 0 };
    nesting++;
    try {
      for (const use of uses) track(use, path, tracker);
    } finally {
      nesting--;
    }
    return changes;
  });
}

interface Tracker {
  changes: Changes;
  search: Search;
  thorough: boolean;
  seen: Set<ts.Node>;
  depth: number;
}

function track(use: ts.Expression, path: readonly string[], tracker: Tracker): void {
  const outer = wrapped(use);
  const { parent } = outer;
  if (isAccess(parent)) {
    if (parent.expression === outer) trackAccess(parent, path, tracker);
  } else if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent)) {
    if (parent.initializer === outer) trackName(parent.name, path, tracker);
  } else if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    if (parent.expression !== outer && tracker.thorough) trackArgument(parent, outer, path, tracker);
  } else if (ts.isConditionalExpression(parent)) {
    if (parent.condition !== outer) track(parent, path, tracker);
  } else if (ts.isBinaryExpression(parent)) trackOperand(parent, outer, path, tracker);
  else if (ts.isSpreadAssignment(parent) || ts.isSpreadElement(parent)) {
    // A copy shares the objects inside it with the original.
    if (path.length > 0 && ts.isSpreadAssignment(parent)) track(parent.parent, path, tracker);
    else if (path.length > 0) tracker.changes.unknown = true;
  } else if (ts.isForOfStatement(parent)) {
    const [declaration] = ts.isVariableDeclarationList(parent.initializer) ? parent.initializer.declarations : [];
    if (path.length > 0 && declaration) trackName(declaration.name, path.slice(1), tracker);
  } else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
    track(parent.parent, [propertyName(parent.name) ?? '', ...path], tracker);
  } else if (!onlyReads(parent) && !isExportedHere(outer)) tracker.changes.unknown = true;
}

function trackAccess(access: Access, path: readonly string[], tracker: Tracker): void {
  const { changes } = tracker;
  const name = accessedName(access);
  const call = callOf(access);
  if (path.length > 0) {
    const callback = call?.arguments[0];
    const item = callback && isFunction(callback) ? callback.parameters[0] : undefined;
    if (item && /^\d+$/.test(path[0] ?? '')) trackName(item.name, path.slice(1), tracker);
    else if ((name === undefined || name === path[0]) && !isWritten(access)) track(access, path.slice(1), tracker);
  } else if (isWritten(access)) {
    if (name === undefined) overwrite(changes);
    else append(changes.writes, name, access);
  } else if (call && MUTATORS.has(name ?? '')) changes.mutations.push(call);
  else if (MUTATORS.has(name ?? '') && isAccess(access.parent) && callOf(access.parent)) overwrite(changes);
  else if (call?.arguments.some((callback) => isFunction(callback) && callback.parameters.length > 2))
    changes.unknown = true;
}

function overwrite(changes: Changes): void {
  changes.unknown = changes.overwritten = true;
}

/** Whether a class's or an object's own code gives `this` properties that cannot be listed. */
export const overwritesItself = memoize((owner: ts.Node): boolean => {
  // Few do, and a search of the text costs far less than a walk.
  if (!/\bthis\s*[[,]/.test(owner.getFullText())) return false;
  let found = false;
  walk(owner, (node) => {
    if (node.kind !== ts.SyntaxKind.ThisKeyword) return !found;
    const { parent } = node;
    found ||= ts.isCallExpression(parent)
      ? parent.arguments[0] === node && OVERWRITERS.test(dottedName(parent.expression) ?? '')
      : isAccess(parent) && accessedName(parent) === undefined && isWritten(parent);
    return false;
  });
  return found;
});

function trackOperand(binary: ts.BinaryExpression, operand: ts.Expression, path: readonly string[], tracker: Tracker) {
  const { kind } = binary.operatorToken;
  if (assignedValue(binary.left) === operand) {
    if (ts.isIdentifier(binary.left) && bindingOf(binary.left)) trackName(binary.left, path, tracker);
    else if (!isExportedHere(operand)) tracker.changes.unknown = true;
  } else if (PASSING_OPERATORS.has(kind)) track(binary, path, tracker);
}

const PASSING_OPERATORS = new Set([
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.QuestionQuestionToken,
  ts.SyntaxKind.AmpersandAmpersandToken,
  ts.SyntaxKind.CommaToken,
]);

function trackName(name: ts.BindingName, path: readonly string[], tracker: Tracker): void {
  if (tracker.seen.has(name)) return;
  tracker.seen.add(name);
  if (++tracker.depth > LIMITS.wrapperDepth) tracker.changes.unknown = true;
  else if (ts.isIdentifier(name)) {
    const binding = bindingOf(name);
    for (const reference of binding ? referencesTo(binding) : []) track(reference, path, tracker);
  } else if (path.length > 0) {
    for (const element of name.elements) {
      if (!ts.isBindingElement(element)) continue;
      const key = ts.isObjectBindingPattern(name) ? propertyName(element.propertyName ?? element.name) : undefined;
      if (element.dotDotDotToken) trackName(element.name, path, tracker);
      else if (key === undefined || key === path[0]) trackName(element.name, path.slice(1), tracker);
    }
  }
  tracker.depth--;
}

function trackArgument(
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Expression,
  path: readonly string[],
  tracker: Tracker,
): void {
  const index = call.arguments?.indexOf(argument) ?? 0;
  const name = dottedName(call.expression) ?? '';
  if (index === 0 && path.length === 0 && OVERWRITERS.test(name)) return overwrite(tracker.changes);
  // The list that it gives holds the very objects that this one holds.
  if (name === 'Object.values' && path.length > 0) return track(call, ['0', ...path.slice(1)], tracker);
  if (READING_METHODS.has(methodCall(call)?.name ?? '')) return;
  const search = tracker.search.another({ forCallee: true, readsCallers: () => false, steps: 200 });
  for (const callee of search.resolveWhole(source(call.expression))) {
    if (callee.kind === 'source' && isFunction(callee.node)) {
      const { parameters } = callee.node;
      const parameter = parameters[index] ?? parameters.at(-1);
      if (parameter?.dotDotDotToken)
        trackName(parameter.name, [String(index - parameters.length + 1), ...path], tracker);
      else if (parameter && index < parameters.length) trackName(parameter.name, path, tracker);
    } else if (!isReader(callee, index)) tracker.changes.unknown = true;
  }
}

function isReader(callee: Value, index: number): boolean {
  if (callee.kind !== 'external') return callee.kind === 'undefined';
  const name = qualifiedName(callee);
  return READERS.test(name) || ownersOf(callee).libraries.length > 0 || (name === 'Object.assign' && index > 0);
}

function onlyReads(parent: ts.Node): boolean {
  // A class that extends another may give its static members other values.
  if (ts.isReturnStatement(parent) || ts.isThrowStatement(parent) || ts.isExpressionWithTypeArguments(parent))
    return false;
  return (
    ts.isStatement(parent) ||
    ts.isTypeNode(parent) ||
    ts.isQualifiedName(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isPrefixUnaryExpression(parent)
  );
}
