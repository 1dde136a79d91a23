import { ts } from 'ts-morph';
import { cached } from '../collections.ts';
import { hostOf, sessionStore } from '../host.ts';
import { LIMITS } from '../limits.ts';
import type { CallSite } from '../site.ts';
import type { Binding } from '../syntax/bindings.ts';
import { dottedName, type FunctionNode, isFunction } from '../syntax/nodes.ts';
import { nameOf } from '../text/names.ts';
import { readValue } from '../text/read.ts';
import type { Reader } from '../text/reader.ts';
import { parametersOf } from '../use/functions.ts';
import { argumentsOf } from '../values/parameters.ts';
import { isNullish, resolveWhole } from '../values/resolve.ts';
import { type Frame, newSearch, source, type Value } from '../values/value.ts';
import { apiOf } from './apis.ts';
import { matchesDeclared } from './declared.ts';
import { type Call, type Callee, readDirectCall } from './direct.ts';
import { DEFAULT_SHELL } from './shell.ts';
import { type Wrapper, wrapperOf } from './wrappers.ts';

type Target =
  | ({ kind: 'api' } & Callee)
  | { kind: 'wrapper'; fn: FunctionNode; made: Frame | undefined; wrapper: Wrapper }
  | { kind: 'declared'; name: string; argument: number };

const targets = sessionStore(() => new WeakMap<Call, Target | undefined>());
let nesting = 0;

export function mayStartProcess(call: Call): boolean {
  return targetOf(call) !== undefined;
}

function targetOf(call: Call): Target | undefined {
  if (ts.isCallExpression(call) && call.arguments.length === 0) return undefined;
  if (nesting > LIMITS.callDepth) return undefined;
  nesting++;
  try {
    return cached(targets(call), call, () => findTarget(ts.isCallExpression(call) ? call.expression : call.tag));
  } finally {
    nesting--;
  }
}

function findTarget(callee: ts.Expression): Target | undefined {
  const declared = hostOf(callee).wrappers.find((wrapper) => matchesDeclared(callee, wrapper));
  if (declared) return { kind: 'declared', name: declared.name, argument: declared.argument ?? 0 };
  const search = newSearch({ forCallee: true, readsCallers: () => false, steps: LIMITS.calleeSteps });
  const values = resolveWhole(source(callee), search).filter((value) => !isNullish(value));
  for (const value of values) {
    const api = value.kind === 'external' ? apiOf(value) : undefined;
    if (api && value.kind === 'external') {
      const isSame = (other: Value) =>
        other.kind === 'external' && JSON.stringify(apiOf(other)) === JSON.stringify(api);
      return { kind: 'api', api, presets: value.presets, certain: values.every(isSame) };
    }
    if (value.kind !== 'source' || !isFunction(value.node)) continue;
    const wrapper = wrapperOf(value.node);
    if (wrapper) return { kind: 'wrapper', fn: value.node, made: value.frame, wrapper };
  }
  return undefined;
}

/** What the call runs, if it starts a process directly or through wrappers. */
export function readCall(node: Call, reader: Reader, frame?: Frame, depth = 0): CallSite | undefined {
  const target = depth > LIMITS.wrapperDepth ? undefined : targetOf(node);
  if (target?.kind === 'api') return readDirectCall(node, target, frame, reader);
  if (target === undefined || !ts.isCallExpression(node)) return undefined;
  const args = argumentsOf(node.arguments, frame, reader.search);
  const callee = node.expression;
  const name = dottedName(callee)?.replace(/^this\./, '') ?? nameOf(callee) ?? 'a function';
  if (target.kind === 'declared') return readDeclaredCall(node, name, args[target.argument], reader);

  const { fn, made, wrapper } = target;
  const commandNodes = commandArguments(node, fn, wrapper.parameters);
  const [call] = wrapper.calls;
  const own = depth === 0 ? { ...reader, ownArguments: commandNodes } : reader;
  const inner =
    call && readCall(call, own, { fn, args, outer: made ?? (frame?.fn === fn ? undefined : frame) }, depth + 1);
  return inner && { ...inner, node, via: [{ name, declaration: fn }, ...inner.via], commandNodes, callback: undefined };
}

function commandArguments(call: ts.CallExpression, fn: FunctionNode, bindings: ReadonlySet<Binding>): ts.Expression[] {
  const parameters = parametersOf(fn);
  const declared = [...bindings].map(({ declaration }) => ts.findAncestor(declaration, ts.isParameter));
  return call.arguments.filter((_, at) => {
    const parameter = parameters[at] ?? parameters.find(({ dotDotDotToken }) => dotDotDotToken);
    return parameter !== undefined && declared.includes(parameter);
  });
}

function readDeclaredCall(
  node: ts.CallExpression,
  name: string,
  command: Value | undefined,
  reader: Reader,
): CallSite | undefined {
  if (command?.kind !== 'source') return undefined;
  return {
    node,
    api: { module: '', name, form: 'throws', takes: 'command' },
    certain: true,
    via: [{ name, declaration: undefined }],
    shell: DEFAULT_SHELL,
    command: readValue(command, node, reader),
    program: undefined,
    commandNodes: [command.node as ts.Expression],
    options: { node: undefined, complete: false, properties: new Map() },
    callback: undefined,
  };
}
