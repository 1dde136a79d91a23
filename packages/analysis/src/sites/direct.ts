import { ts } from 'ts-morph';
import type { Api, CallSite, Options } from '../site.ts';
import type { Text } from '../text.ts';
import { readJoin } from '../text/joins.ts';
import { literal, type Reader, unknown } from '../text/reader.ts';
import { itemsOf } from '../values/list-items.ts';
import { membersOf } from '../values/object-members.ts';
import { argumentsOf } from '../values/parameter-values.ts';
import { type External, type Frame, type Search, type Value } from '../values/value.ts';
import { type Arguments, type ArgumentList, sortArguments } from './arguments.ts';
import { argumentNodesOf, argumentValuesOf, type Call, indirectCall } from './invocation.ts';
import { readOptions } from './options.ts';
import { readScript } from './scripts.ts';
import { shellOfCall } from './shell.ts';
import { readTaggedCommand } from './tagged.ts';
import { formOf } from './throwing.ts';
import { newSearch } from '../values/search.ts';
import { readValue } from '../text/leaves.ts';

export interface Callee {
  api: Api;
  presets: External['presets'];
  /** The `new` that was given the command, where a method of its instance runs it. */
  construction: ts.NewExpression | undefined;
  certain: boolean;
}

/** Reads a call of a function that itself starts a process. */
export function readDirectCall(
  node: Call,
  callee: Callee,
  frame: Frame | undefined,
  reader: Reader,
): CallSite | undefined {
  if (ts.isTaggedTemplateExpression(node)) return readTaggedCall(node, callee, frame, reader);
  // The options are the same whoever supplies the command, so what callers pass is always worth reading.
  const search = newSearch();
  const values = callee.construction
    ? argumentsOf(callee.construction.arguments ?? [], frame, reader.search)
    : argumentValuesOf(node, frame, reader.search);
  const given = sortArguments(values, callee.api, search, reader.search);
  if (!given) return undefined;
  const read = optionsOf(callee, given.options, search);
  const indirect = indirectCall(node)?.name;
  const options = { ...read, complete: read.complete && given.certain && indirect !== 'apply' };
  const callback = nodeOf(given.callback);
  const api = { ...callee.api, form: formOf(node, callee.api, options, callback !== undefined) };
  const site = {
    node,
    api,
    certain: callee.certain && !indirect && !node.arguments.some(ts.isSpreadElement),
    guessed: false,
    via: [],
    options,
    callback,
    commandNodes: given.commandNodes,
    shell: shellOfCall(api, options),
    command: undefined,
    program: undefined,
  };
  if (api.takes === 'work') return site;

  const program = readValue(given.program, argumentNodesOf(node)[0] ?? node, reader);
  if (site.shell.kind !== 'none') return { ...site, command: joinedLine(program, given, api, node, reader) };
  const { list } = given;
  return { ...site, ...(readScript(program, list && (() => readItems(list, reader)), api, reader) ?? { program }) };
}

function readTaggedCall(
  node: ts.TaggedTemplateExpression,
  callee: Callee,
  frame: Frame | undefined,
  reader: Reader,
): CallSite {
  const options = optionsOf(callee, undefined, newSearch());
  const api: Api = { ...callee.api, takes: 'template', form: formOf(node, callee.api, options, false) };
  return {
    node,
    api,
    certain: callee.certain,
    guessed: false,
    via: [],
    options,
    callback: undefined,
    commandNodes: [node.template],
    program: undefined,
    ...readTaggedCommand(node, api, shellOfCall(api, options), frame, reader),
  };
}

function optionsOf({ api, presets = [] }: Callee, own: Value | undefined, search: Search): Options {
  const { nodeOptions } = api.library;
  const objects = [...presets, ...(own ? [own] : [])];
  const outer = readOptions(objects, nodeOf(own), search);
  if (nodeOptions === undefined) return outer;
  const inner = objects.flatMap((object) => membersOf(object, nodeOptions, search));
  const { properties, complete } = readOptions(inner, undefined, search);
  // Such a library hands on none of its own options, so a `shell` among those has no effect.
  const handled = [...outer.properties].filter(([key]) => key !== 'shell');
  return { ...outer, complete: outer.complete && complete, properties: new Map([...handled, ...properties]) };
}

/** Under `shell`, the program and its list become one line. */
function joinedLine(program: Text, { list }: Arguments, api: Api, node: ts.Node, reader: Reader): Text {
  if (list?.value.kind !== 'source') return program;
  if (ts.isArrayLiteralExpression(list.node) && list.node.elements.length === 0) return program;
  const words = api.library.escapesList
    ? unknown(list.node, reader, { safety: 'escaped', shaped: true })
    : readJoin(list.value, ' ', list.node, reader);
  return { kind: 'concatenation', parts: [program, literal(' ', list.node, reader), words], node };
}

function readItems({ value, node }: ArgumentList, reader: Reader): { items: Text[]; exact: boolean } {
  const { items, exact } = itemsOf(value, reader.search);
  return { items: items.map((item) => readValue(item, node, reader)), exact };
}

function nodeOf(value: Value | undefined): ts.Expression | undefined {
  return value?.kind === 'source' ? (value.node as ts.Expression) : undefined;
}
