import { ts } from 'ts-morph';
import type { WrapperConfig } from '../host.ts';
import { LIMITS } from '../limits.ts';
import type { Library } from '../scan/library.ts';
import type { CallSite } from '../site.ts';
import type { Binding } from '../syntax/bindings.ts';
import { contains, dottedName, type FunctionNode, propertyName } from '../syntax/nodes.ts';
import { nameOf } from '../text/name-signs.ts';
import type { Reader } from '../text/reader.ts';
import { parametersOf } from '../syntax/functions.ts';
import type { Frame, Value } from '../values/value.ts';
import { readDirectCall } from './direct.ts';
import { argumentNodesOf, argumentValuesOf, type Call, calleeOf, indirectCall } from './invocation.ts';
import { DEFAULT_SHELL, shellCalled } from './shell.ts';
import type { Target } from './targets.ts';
import { readValue } from '../text/leaves.ts';

const DECLARED: Library = { name: '', env: 'replaces', status: [], functions: [] };

interface Descent {
  targetOf(call: Call): Target | undefined;
  /** The wrappers gone through so far. */
  depth: number;
}

/** What the call runs, if it starts a process directly or through wrappers. */
export function readCallAt(
  node: Call,
  reader: Reader,
  frame: Frame | undefined,
  descent: Descent,
): CallSite | undefined {
  const target = descent.depth > LIMITS.wrapperDepth ? undefined : descent.targetOf(node);
  const site = target && readCallOf(target, node, reader, frame, descent);
  return site && target.guessed ? { ...site, guessed: true, certain: false } : site;
}

function readCallOf(
  target: Target,
  node: Call,
  reader: Reader,
  frame: Frame | undefined,
  { targetOf, depth }: Descent,
): CallSite | undefined {
  if (target.kind === 'api') return readDirectCall(node, target, frame, reader);
  if (!ts.isCallExpression(node)) return undefined;
  const args = argumentValuesOf(node, frame, reader.search);
  const callee = calleeOf(node);
  const name = dottedName(callee)?.replace(/^this\./, '') ?? nameOf(callee) ?? 'a function';
  if (target.kind === 'declared') return readDeclaredCall(node, name, target.declared, args, reader);

  const { fn, made, wrapper } = target;
  const commandNodes = commandArguments(node, fn, wrapper.parameters);
  const [call] = wrapper.calls;
  const own = depth === 0 ? { ...reader, ownArguments: commandNodes } : reader;
  const outer = made ?? (frame?.fn === fn ? undefined : frame);
  const inner = call && readCallAt(call, own, { fn, args, outer }, { targetOf, depth: depth + 1 });
  return inner && { ...inner, node, via: [{ name, declaration: fn }, ...inner.via], commandNodes, callback: undefined };
}

function commandArguments(call: ts.CallExpression, fn: FunctionNode, bindings: ReadonlySet<Binding>): ts.Expression[] {
  const parameters = parametersOf(fn);
  const nodes = argumentNodesOf(call);
  if (indirectCall(call)?.name === 'apply') return [...nodes];
  return nodes.flatMap((argument, at) => {
    const parameter = parameters[at] ?? parameters.find(({ dotDotDotToken }) => dotDotDotToken);
    const own = [...bindings].filter(({ declaration }) => parameter && contains(parameter, declaration));
    return own.length === 0 ? [] : (namedArguments(argument, own) ?? [argument]);
  });
}

/** Of `{ command, folder }`, only the properties that callers answer for. The wrapper answers for the others. */
function namedArguments(argument: ts.Expression, bindings: readonly Binding[]): ts.Expression[] | undefined {
  const keys = bindings.map(({ declaration }) =>
    ts.isBindingElement(declaration) && ts.isParameter(declaration.parent.parent)
      ? propertyName(declaration.propertyName ?? declaration.name)
      : undefined,
  );
  if (!ts.isObjectLiteralExpression(argument) || keys.includes(undefined)) return undefined;
  return argument.properties.flatMap((property) => {
    if (!keys.includes(propertyName(property.name))) return [];
    return ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
        ? property.name
        : [];
  });
}

function readDeclaredCall(
  node: ts.CallExpression,
  name: string,
  { argument = 0, shell }: WrapperConfig,
  args: readonly Value[],
  reader: Reader,
): CallSite | undefined {
  const command = args[argument];
  if (command?.kind !== 'source') return undefined;
  return {
    node,
    api: { module: '', name, form: 'throws', takes: 'command', library: DECLARED, throwing: undefined },
    certain: true,
    guessed: false,
    via: [{ name, declaration: undefined }],
    shell: shell === undefined ? DEFAULT_SHELL : shellCalled(shell),
    command: readValue(command, node, reader),
    program: undefined,
    commandNodes: [command.node as ts.Expression],
    options: { node: undefined, complete: false, properties: new Map() },
    callback: undefined,
  };
}
