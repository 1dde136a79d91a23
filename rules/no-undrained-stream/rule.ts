import { type CallSite, type OptionValue, resultUseOf, useOfValue } from '@debash/analysis';
import { ts } from 'ts-morph';
import type { Check } from '../rule.ts';
import { calleeRange, describeProgram, moduleOf, programOf } from '../shared/call.ts';
import { listenerOf } from '../shared/listeners.ts';
import { code, listed } from '../shared/wording.ts';

const STREAMS = ['stdout', 'stderr'];

/** The runtime's live calls, with the streams that each pipes. */
const RUNTIME_STREAMS: Readonly<Record<string, string[]>> = {
  popen3: STREAMS,
  popen2: ['stdout'],
  popen2e: ['output'],
  pipelineR: ['stdout'],
  pipelineRW: ['stdout'],
};

/** Programs that never print enough to fill a pipe. */
const QUIET = new Set(
  'sleep true false kill killall pkill taskkill mkdir touch open pbcopy clip say afplay notify-send'.split(' '),
);

export const check: Check = ({ site }) => {
  if (site.via.length > 0 || site.api.form !== 'child' || !site.options.complete) return [];
  const { fields, reads } = resultUseOf(site);
  if (fields === 'all' || fields.has('stdio') || QUIET.has(programOf(site) ?? '')) return [];
  const unread = pipedStreams(site).filter((name) => !reads.some(({ field, node }) => field === name && drains(node)));
  if (unread.length === 0) return [];
  const them = unread.length > 1 ? 'them' : 'it';
  const otherwise = moduleOf(site) === '@debash/runtime' ? 'call `resume()`' : "set `stdio` to 'inherit' or 'ignore'";
  const message =
    `Nothing reads the ${listed(unread.map(code))} of ${describeProgram(site)}, so it will hang once a pipe is full. ` +
    `Read ${them}, or ${otherwise}.`;
  return [{ range: calleeRange(site), message }];
};

function pipedStreams(site: CallSite): string[] {
  const { name } = site.api;
  const { properties } = site.options;
  const module = moduleOf(site);
  if (module === '@debash/runtime') return (RUNTIME_STREAMS[name] ?? []).filter((stream) => !properties.has(stream));
  if (module !== 'child_process' && module !== 'cross-spawn') return [];
  const stdio = properties.get('stdio');
  if (!stdio) return name !== 'fork' || properties.get('silent')?.constant?.value === true ? STREAMS : [];
  return STREAMS.filter((_, at) => isPipe(stdio, at + 1));
}

function isPipe({ constant, node }: OptionValue, descriptor: number): boolean {
  if (constant) {
    const setting = Array.isArray(constant.value) ? constant.value[descriptor] : constant.value;
    return setting === undefined || setting === null || setting === 'pipe' || setting === 'overlapped';
  }
  if (!ts.isArrayLiteralExpression(node) || node.elements.some(ts.isSpreadElement)) return false;
  const setting = node.elements[descriptor];
  return !setting || (ts.isStringLiteralLike(setting) && setting.text === 'pipe');
}

/** Whether anything is done with the stream but to set it up or wait for its end. */
function drains(stream: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(stream)) return true;
  const { escapes, reads } = useOfValue(stream);
  return (
    escapes ||
    reads.some((read) => {
      const listener = listenerOf(read);
      if (listener) return ['data', 'readable', undefined].includes(listener.event);
      return read.field !== 'setEncoding' || !ts.isExpressionStatement(read.node.parent.parent);
    })
  );
}
