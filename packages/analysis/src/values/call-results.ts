import { ts } from 'ts-morph';
import { acceptsPresets } from '../sites/apis.ts';
import { isGlobal } from '../syntax/bindings.ts';
import {
  alwaysExits,
  dottedName,
  type FunctionNode,
  hasModifier,
  isFunction,
  literalText,
  type Method,
  methodCall,
  returnedBy,
  unwrap,
} from '../syntax/nodes.ts';
import { changesThrough } from './object-changes.ts';
import { moduleValue } from './module-exports.ts';
import { argumentsOf } from './parameter-values.ts';
import {
  CHANGED,
  isNullish,
  picked,
  type External,
  type Frame,
  qualifiedName,
  type Search,
  source,
  UNDEFINED,
  UNSEEN,
  type Value,
} from './value.ts';

const LOADERS = new Set(['require', 'module.createRequire.()', 'process.getBuiltinModule']);
const PROMISIFIERS = /^((util|bluebird|es6-promisify)\.promisify|pify|util\.promisify)$/;
/** What compilers and bundlers put around `require`, and functions that give their argument back. */
const IDENTITIES =
  /^(Object\.(freeze|seal)|(tslib\w*\.)?_*(importDefault|importStar|toESM|interop(Require)?(Default|Wildcard))\d*)$/;
/** Functions that give back a function with the same parameters as the one that they are handed. */
const DECORATORS = /(^|\.)(promisify|pify|p?memoize|mem|debounce|throttle|once|with[A-Z]\w*|retry(able|ing|ify))$/i;

/** What a call or `new` gives. Absent when the function is not the project's, and nothing is known about it. */
export function resultsOf(
  call: ts.CallExpression | ts.NewExpression,
  frame: Frame | undefined,
  search: Search,
  awaited: boolean,
): Value[] | undefined {
  const [first] = call.arguments ?? [];
  if (call.expression.kind === ts.SyntaxKind.ImportKeyword) return [loaded(first, frame, search)];
  const name = dottedName(call.expression) ?? '';
  if (first && IDENTITIES.test(name)) return [source(first, frame)];
  const method = methodCall(call);
  if (first && (method?.name ?? name) === 'promisifyAll') return [source(first, frame)];
  if (method?.name === 'bind' && method.call.arguments.length <= 1) return [source(method.receiver, frame)];

  const special = method && !search.forCallee ? takenOut(method, frame, search) : undefined;
  if (special) return special;
  const json = first && name === 'JSON.parse' && search.widely ? jsonFileIn(first, frame, search) : undefined;
  if (json) return [moduleValue(json, call, search)];

  const callees = search.resolveWhole(source(call.expression, frame));
  const [callee] = callees;
  if (callee?.kind === 'external' && callees.length === 1) {
    const results = externalResults(callee, call, frame, search);
    if (results) return results;
  }
  if (first && search.forCallee && DECORATORS.test(name) && !ts.isStringLiteralLike(first)) {
    return [source(first, frame), UNSEEN];
  }
  if (!callees.some((value) => value.kind === 'source' && (isFunction(value.node) || ts.isClassLike(value.node)))) {
    return undefined;
  }
  return callees.flatMap((value): Value[] => {
    // A method of `null` is never called, so it gives no value beside those of the other callees.
    if (isNullish(value) && !search.forCallee) return [CHANGED];
    if (value.kind !== 'source') return [value.kind === 'unseen' && value.cause ? value : UNSEEN];
    if (ts.isNewExpression(call)) return [{ kind: 'instance', owner: value.node }];
    if (!isFunction(value.node) || (hasModifier(value.node, ts.SyntaxKind.AsyncKeyword) && !awaited)) return [UNSEEN];
    return returnedValues({ fn: value.node, args: argumentsOf(call.arguments, frame, search), outer: value.frame });
  });
}

/** What `pop` and its kin take out of the pieces of a text, and what `get` takes out of a Map that is written out. */
function takenOut({ name, receiver }: Method, frame: Frame | undefined, search: Search): Value[] | undefined {
  if (/^(pop|shift|at|find)$/.test(name)) {
    const { items } = search.itemsOf(source(receiver, frame));
    return items.length > 0 && items.every((item) => item.kind === 'unseen' && item.origin)
      ? items.map(picked)
      : undefined;
  }
  const [map, ...others] = name === 'get' ? search.resolveWhole(source(receiver, frame)) : [];
  if (map?.kind !== 'source' || others.length > 0 || !ts.isNewExpression(map.node)) return undefined;
  const [entries] = isGlobal(map.node.expression, 'Map') ? (map.node.arguments ?? []) : [];
  const { mutations, unknown } = changesThrough(map.holders, search);
  if (!entries || mutations.length > 0) return undefined;
  const values = search.itemsOf(source(entries, map.frame)).items.flatMap((entry) => search.membersOf(entry, '1'));
  return [...values, unknown ? CHANGED : UNDEFINED];
}

/** How deep the calls, sums and templates that make a path are read. */
const PATH_DEPTH = 6;

/** The file in `readFileSync(join(__dirname, 'a.json'))`, and the like, as a specifier. */
function jsonFileIn(text: ts.Expression, frame: Frame | undefined, search: Search): string | undefined {
  const argumentsOfCall = (node: ts.Node | undefined): readonly ts.Expression[] => {
    const [value] = node ? search.resolve(source(node, frame)) : [];
    const call = value?.kind === 'source' ? value.node : undefined;
    return call && (ts.isCallExpression(call) || ts.isNewExpression(call)) ? (call.arguments ?? []) : [];
  };
  const [path] = argumentsOfCall(text);
  const writtenIn = (part: ts.Node, depth = 0): string =>
    search
      .resolve(source(part, frame))
      .slice(0, depth < PATH_DEPTH ? 1 : 0)
      .map((value) => {
        if (value.kind !== 'source') return '';
        const { node } = value;
        const inner = (each: ts.Node) => writtenIn(each, depth + 1);
        if (ts.isBinaryExpression(node)) return inner(node.left) + inner(node.right);
        if (ts.isTemplateExpression(node))
          return node.head.text + node.templateSpans.map((span) => inner(span.expression) + span.literal.text).join('');
        return ts.isStringLiteralLike(node) ? node.text : argumentsOfCall(node).map(inner).filter(Boolean).join('/');
      })
      .join('');
  const joined = path ? writtenIn(path).replace(/^\//, '') : '';
  return joined.endsWith('.json') ? `./${joined}` : undefined;
}

export function returnedValues(frame: Frame): Value[] {
  const { fn } = frame;
  if (!fn.body || fn.asteriskToken || isRecursive(frame)) return [UNSEEN];
  const values = returnedBy(fn).map((returned) => (returned ? source(returned, frame) : UNDEFINED));
  return mayRunOff(fn) ? [...values, UNDEFINED] : values;
}

function isRecursive({ fn, args }: Frame): boolean {
  return args.some((argument) => argument.kind === 'source' && argument.frame?.fn === fn);
}

function mayRunOff({ body }: FunctionNode): boolean {
  return body !== undefined && ts.isBlock(body) && !alwaysExits(body);
}

function externalResults(
  callee: External,
  call: ts.CallExpression | ts.NewExpression,
  frame: Frame | undefined,
  search: Search,
): Value[] | undefined {
  const name = qualifiedName(callee);
  const [first, second] = call.arguments ?? [];
  if (LOADERS.has(name)) return [loaded(first, frame, search)];
  if (name === 'module.createRequire') return [{ ...callee, path: [...callee.path, '()'] }];
  if (ts.isNewExpression(call)) return callee.module ? [callee] : undefined;
  if (!first) return undefined;
  if (PROMISIFIERS.test(name)) {
    return search.resolveWhole(source(first, frame)).flatMap((fn): Value | Value[] => {
      if (fn.kind !== 'external') return search.forCallee ? fn : UNSEEN;
      // Other libraries know nothing of the `{ stdout, stderr }` that Node's own gives.
      return name === 'util.promisify' ? { ...fn, promisified: true } : [{ ...fn, promisified: true }, UNSEEN];
    });
  }
  if (second || !acceptsPresets(callee)) return undefined;
  const options = search.resolveWhole(source(first, frame));
  const bindsOptions = options.some((value) => value.kind === 'source' && ts.isObjectLiteralExpression(value.node));
  return bindsOptions ? [{ ...callee, presets: [...(callee.presets ?? []), source(first, frame)] }] : undefined;
}

function loaded(specifier: ts.Expression | undefined, frame: Frame | undefined, search: Search): Value {
  if (!specifier) return UNSEEN;
  const [name, ...others] = search.resolveWhole(source(unwrap(specifier), frame));
  const text = name?.kind === 'source' && others.length === 0 ? literalText(name.node as ts.Expression) : undefined;
  return text === undefined ? UNSEEN : moduleValue(text, specifier, search);
}
