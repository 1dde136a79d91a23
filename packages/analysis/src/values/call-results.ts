import { ts } from 'ts-morph';
import { acceptsPresets } from '../sites/apis.ts';
import {
  alwaysExits,
  dottedName,
  type FunctionNode,
  hasModifier,
  isFunction,
  literalText,
  methodCall,
  returnedBy,
  unwrap,
} from '../syntax/nodes.ts';
import { moduleValue } from './module-exports.ts';
import { argumentsOf } from './parameter-values.ts';
import {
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
    if (value.kind !== 'source') return [value.kind === 'unseen' && value.cause ? value : UNSEEN];
    if (ts.isNewExpression(call)) return [{ kind: 'instance', owner: value.node }];
    if (!isFunction(value.node) || (hasModifier(value.node, ts.SyntaxKind.AsyncKeyword) && !awaited)) return [UNSEEN];
    return returnedValues({ fn: value.node, args: argumentsOf(call.arguments, frame, search), outer: value.frame });
  });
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
