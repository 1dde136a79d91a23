import { ts } from 'ts-morph';
import type { Api, CallSite, Options } from '../site.ts';
import type { Text } from '../text.ts';
import { readJoin } from '../text/joins.ts';
import { readTemplate, readValue } from '../text/read.ts';
import { literal, type Reader, unknown } from '../text/reader.ts';
import { type External, type Frame, newSearch, source, type Value } from '../values/value.ts';
import { FORM_OPTIONS } from './apis.ts';
import { sortArguments } from './arguments.ts';
import { argumentNodesOf, argumentValuesOf, type Call, indirectCall } from './invocation.ts';
import { readOptions } from './options.ts';
import { readScript, readTaggedScript } from './scripts.ts';
import { shellOfCall } from './shell.ts';
import { isToldNotToThrow } from './zx.ts';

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
  const [first, ...others] = argumentValuesOf(node, frame, reader.search);
  const isPreset = first?.kind === 'source' && ts.isObjectLiteralExpression(first.node);
  if (first === undefined || isPreset || callee.api.takes === 'template') return undefined;
  const rest = sortArguments(others, callee.api, search);
  const nodeOf = (value: Value | undefined) => (value?.kind === 'source' ? (value.node as ts.Expression) : undefined);
  const read = readOptions(
    [...(callee.presets ?? []), ...(rest.options ? [rest.options] : [])],
    nodeOf(rest.options),
    search,
  );
  const indirect = indirectCall(node)?.name;
  const options = { ...read, complete: read.complete && rest.certain && indirect !== 'apply' };
  const callback = nodeOf(rest.callback);
  const api = withForm(callee.api, options, callback !== undefined);
  const site = {
    node,
    api,
    certain: callee.certain && !indirect && !node.arguments.some(ts.isSpreadElement),
    via: [],
    options,
    callback,
    commandNodes: [first, rest.list].flatMap((value) => nodeOf(value) ?? []),
  };
  const shell = shellOfCall(api, options);
  if (api.takes === 'work') return { ...site, shell, command: undefined, program: undefined };

  const program = readValue(first, argumentNodesOf(node)[0] ?? node, reader);
  const list = rest.list?.kind === 'source' ? rest.list : undefined;
  if (shell.kind !== 'none') {
    const isEmpty = !list || (ts.isArrayLiteralExpression(list.node) && list.node.elements.length === 0);
    const parts = isEmpty ? [] : [program, literal(' ', list.node, reader), readJoin(list, ' ', list.node, reader)];
    return { ...site, shell, command: isEmpty ? program : { kind: 'concatenation', parts, node }, program: undefined };
  }
  const script = readScript(program, list, api, reader);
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
  const isExcused = isZx && !options.properties.has('nothrow') && isToldNotToThrow(node);
  const api: Api = isExcused ? { ...base, form: base.form === 'throws' ? 'result' : 'promised-result' } : base;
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
  const script = readTaggedScript(node.template, frame, reader);
  if (script && (isZx || shell.kind === 'none')) return { ...site, ...script };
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
