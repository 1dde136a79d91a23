import { ts } from 'ts-morph';
import type { Api, CallSite, Options } from '../site.ts';
import { methodCall, wrapped } from '../syntax/nodes.ts';
import type { Text } from '../text.ts';
import { readJoin } from '../text/calls.ts';
import { readTemplate, readValue } from '../text/read.ts';
import { literal, type Reader, unknown } from '../text/reader.ts';
import { itemsOf } from '../values/lists.ts';
import { argumentsOf } from '../values/parameters.ts';
import { type External, type Frame, newSearch, source, type Value } from '../values/value.ts';
import { FORM_OPTIONS } from './apis.ts';
import { sortArguments } from './arguments.ts';
import { readOptions } from './options.ts';
import { shellOfArguments, shellOfCall } from './shell.ts';

export type Call = CallSite['node'];

export interface Callee {
  api: Api;
  presets: External['presets'];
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
  const [first, ...others] = argumentsOf(node.arguments, frame, search);
  const isPreset = first?.kind === 'source' && ts.isObjectLiteralExpression(first.node);
  if (first === undefined || isPreset || callee.api.takes === 'template') return undefined;
  const rest = sortArguments(others, callee.api, search);
  const nodeOf = (value: Value | undefined) => (value?.kind === 'source' ? (value.node as ts.Expression) : undefined);
  const read = readOptions(
    [...(callee.presets ?? []), ...(rest.options ? [rest.options] : [])],
    nodeOf(rest.options),
    search,
  );
  const options = { ...read, complete: read.complete && rest.certain };
  const callback = nodeOf(rest.callback);
  const api = withForm(callee.api, options, callback !== undefined);
  const site = {
    node,
    api,
    certain: callee.certain && !node.arguments.some(ts.isSpreadElement),
    via: [],
    options,
    callback,
    commandNodes: [first, rest.list].flatMap((value) => nodeOf(value) ?? []),
  };
  const shell = shellOfCall(api, options);
  if (api.takes === 'work') return { ...site, shell, command: undefined, program: undefined };

  const program = readValue(first, node.arguments[0] ?? node, reader);
  const list = rest.list?.kind === 'source' ? rest.list : undefined;
  if (shell.kind !== 'none') {
    const isEmpty = !list || (ts.isArrayLiteralExpression(list.node) && list.node.elements.length === 0);
    const parts = isEmpty ? [] : [program, literal(' ', list.node, reader), readJoin(list, ' ', list.node, reader)];
    return { ...site, shell, command: isEmpty ? program : { kind: 'concatenation', parts, node }, program: undefined };
  }
  const { items, exact } = list ? itemsOf(list, reader.search) : { items: [], exact: true };
  const mayBeScript = items.some((item) => item.kind === 'source');
  const script =
    list && mayBeScript
      ? shellOfArguments([program, ...items.map((item) => readValue(item, list.node, reader))], exact)
      : undefined;
  return script ? { ...site, ...script, program: undefined } : { ...site, shell, command: undefined, program };
}

function withForm(api: Api, { properties }: Options, hasCallback: boolean): Api {
  if (hasCallback && api.module === 'shelljs') return { ...api, form: 'callback' };
  if (hasCallback && api.form === 'child') return { ...api, form: 'promise' };
  const change = FORM_OPTIONS.find(
    ({ module, option, value }) => module === api.module && properties.get(option)?.constant?.value === value,
  );
  return { ...api, form: change?.becomes[api.form] ?? api.form };
}

function readTaggedCall(
  node: ts.TaggedTemplateExpression,
  callee: Callee,
  frame: Frame | undefined,
  reader: Reader,
): CallSite {
  const options = readOptions(callee.presets ?? [], undefined, newSearch());
  const isZx = callee.api.module === 'zx';
  const base = withForm({ ...callee.api, takes: 'template' }, options, false);
  const api: Api =
    isZx && base.form === 'promise' && isToldNotToThrow(node) ? { ...base, form: 'promised-result' } : base;
  const shell = shellOfCall(api, options);
  const site = {
    node,
    api,
    certain: callee.certain,
    via: [],
    options,
    callback: undefined,
    commandNodes: [node.template],
    shell,
    program: undefined,
  };
  if (shell.kind === 'none') return { ...site, command: undefined };
  if (!isZx) return { ...site, command: readTemplate(node.template, node.template, source(node, frame), reader) };

  // zx quotes each value itself, and runs the script in strict mode.
  const quoting: Reader = {
    ...reader,
    read: (value) => unknown(value.node, reader, { safety: 'escaped', shaped: true }),
  };
  const prefix: Text = { ...literal('set -euo pipefail;', node, reader), foreign: true };
  return {
    ...site,
    command: {
      kind: 'concatenation',
      parts: [prefix, readTemplate(node.template, node.template, source(node, frame), quoting)],
      node,
    },
  };
}

function isToldNotToThrow(command: ts.Expression): boolean {
  for (
    let link = methodCall(wrapped(command).parent.parent);
    link?.receiver.pos === command.pos;
    link = methodCall(link.call.parent.parent)
  ) {
    if (link.name === 'nothrow') return link.call.arguments[0]?.kind !== ts.SyntaxKind.FalseKeyword;
  }
  return false;
}
