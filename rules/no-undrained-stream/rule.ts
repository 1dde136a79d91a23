import { type CallSite, dependenceOf } from '@debash/analysis';
import { RUNTIME } from '@debash/translate';
import type { Check } from '../rule.ts';
import { calleeRange, describeProgram, programAt, stdioOf } from '../shared/call.ts';
import { code, listed } from '../shared/wording.ts';

const STREAMS = ['stdout', 'stderr'];
const PIPES = new Set<unknown>([undefined, null, 'pipe', 'overlapped']);

/** The libraries whose children have Node's `stdio`. */
const LIKE_NODE = new Set(['child_process', 'cross-spawn']);

/** The runtime's live calls, with the streams that each pipes. */
const RUNTIME_STREAMS: Readonly<Record<string, string[]>> = {
  popen3: STREAMS,
  popen2: ['stdout'],
  popen2e: ['output'],
  pipelineR: ['stdout'],
  pipelineRW: ['stdout'],
};

export const check: Check = ({ site }) => {
  if (site.via.length > 0 || site.api.form !== 'child' || !site.options.complete) return [];
  const piped = pipedStreams(site);
  if (piped.length === 0 || programAt(site)?.prints === 'little') return [];
  const { fields, drains } = dependenceOf(site).child;
  if (fields === 'all' || drains === 'all' || fields.has('stdio')) return [];
  const unread = piped.filter((name) => !drains.has(name));
  if (unread.length === 0) return [];
  const them = unread.length > 1 ? 'them' : 'it';
  const otherwise = hasStdio(site) ? "set `stdio` to 'inherit' or 'ignore'" : 'call `resume()`';
  const message =
    `Nothing reads the ${listed(unread.map(code))} of ${describeProgram(site)}, so it will hang once a pipe is full. ` +
    `Read ${them}, or ${otherwise}.`;
  return [{ range: calleeRange(site), message }];
};

function hasStdio({ api }: CallSite): boolean {
  return LIKE_NODE.has(api.module) || (api.module === RUNTIME && api.name === 'spawnProgram');
}

function pipedStreams(site: CallSite): string[] {
  const { name, module } = site.api;
  const { properties } = site.options;
  if (!hasStdio(site))
    return module === RUNTIME ? (RUNTIME_STREAMS[name] ?? []).filter((stream) => !properties.has(stream)) : [];
  const inherits = name === 'fork' && !properties.has('stdio') && properties.get('silent')?.constant?.value !== true;
  return inherits ? [] : STREAMS.filter((_, at) => PIPES.has(stdioOf(site, at + 1)));
}
