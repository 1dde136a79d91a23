import { ts } from 'ts-morph';
import { LIMITS } from '../limits.ts';
import type { CallSite } from '../site.ts';
import type { Binding } from '../syntax/bindings.ts';
import { dottedName, type FunctionNode } from '../syntax/nodes.ts';
import { nameOf } from '../text/names.ts';
import { readValue } from '../text/read.ts';
import type { Reader } from '../text/reader.ts';
import { parametersOf } from '../use/functions.ts';
import { argumentsOf } from '../values/parameters.ts';
import type { Frame, Value } from '../values/value.ts';
import { type Call, readDirectCall } from './direct.ts';
import { DEFAULT_SHELL } from './shell.ts';
import { targetOf } from './targets.ts';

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
