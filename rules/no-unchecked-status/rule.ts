import { type CallSite, failureUseOf, readsArgument, resultUseOf } from '@debash/analysis';
import { ts } from 'ts-morph';
import { calleeRange, describeProgram, moduleOf } from '../shared/call.ts';
import { listenerOf } from '../shared/listeners.ts';
import type { Check } from '../rule.ts';

/** Properties of a result or a child that tell how the command ended. */
const STATUS_FIELDS = new Set(['status', 'statuses', 'code', 'exitCode', 'failed', 'ok', 'success']);

/** A child that is let go or killed is not meant to end by itself. */
const LIFETIME_FIELDS = new Set(['unref', 'kill']);

/** Calls whose whole value is the status. */
const GIVES_STATUS = /^(@actions\/exec exec|@debash\/runtime (system|pipeline)(Sync)?)$/;

const RESULT_ADVICE: Readonly<Record<string, string>> = {
  shelljs: 'Check the result’s `code`.',
  execa: 'Check the result’s `failed`, or leave out `reject: false`.',
  zx: 'Check the result’s `exitCode`, or leave out `nothrow`.',
  '@actions/exec': 'Check the exit code, or leave out `ignoreReturnCode`.',
  '@debash/runtime': 'Check the status, or pass `check: true` (`check: false` if it may fail).',
};

/** shelljs keeps the last status for `error()`, and throws on any under `fatal` or `set('-e')`. */
const SHELLJS_CHECKS = /\bconfig\.fatal\s*=\s*true|\bset\(\s*['"`]-e|\berror(Code)?\(\s*\)/;

export const check: Check = ({ site }) => {
  const message = site.via.length === 0 && !isDecidedByOptions(site) ? complaintAbout(site) : undefined;
  return message === undefined ? [] : [{ range: calleeRange(site), message }];
};

function isDecidedByOptions(site: CallSite): boolean {
  const { complete, properties } = site.options;
  switch (moduleOf(site)) {
    case '@debash/runtime':
      return properties.has('check') || (!complete && site.api.form !== 'callback');
    case 'shelljs':
      return (
        (properties.has('fatal') && properties.get('fatal')?.constant?.value !== false) ||
        SHELLJS_CHECKS.test(site.node.getSourceFile().text)
      );
    default:
      return properties.get('detached')?.constant?.value === true;
  }
}

function complaintAbout(site: CallSite): string | undefined {
  const { form } = site.api;
  if (form === 'throws' || form === 'promise') return undefined;
  const program = describeProgram(site);
  if (form === 'result' || form === 'promised-result') {
    if (isResultChecked(site)) return undefined;
    const advice = RESULT_ADVICE[moduleOf(site)] ?? 'Check the result’s `status`.';
    return `If ${program} fails, the program goes on as if it had worked. ${advice}`;
  }
  if (isChildWatched(site) || (site.callback && readsArgument(site.callback, 0))) return undefined;
  if (site.callback) {
    const first = moduleOf(site) === 'shelljs' ? 'the exit code' : 'the error';
    return `If ${program} fails, the callback goes on as if it had worked. Check ${first}, its first parameter.`;
  }
  const advice =
    RESULT_ADVICE[moduleOf(site)] ??
    (form === 'callback' ? 'Pass a callback that checks its error.' : 'Check the code that the `close` event gives.');
  return `If ${program} fails, nothing notices: its exit status is never read. ${advice}`;
}

function isResultChecked(site: CallSite): boolean {
  const { used, fields, reads } = resultUseOf(site);
  if (fields === 'all' || reads.some(({ field }) => STATUS_FIELDS.has(field))) return true;
  if (GIVES_STATUS.test(`${moduleOf(site)} ${site.api.name}`)) return used;
  // Looking only at `error` asks whether the program is installed, and its status does not matter for that.
  const isProbe = fields.size === 1 && fields.has('error');
  return isProbe && !failureUseOf(site).escapes && !reads.some(({ node }) => isThrown(node));
}

function isThrown(node: ts.Node): boolean {
  return ts.findAncestor(node, ts.isThrowStatement) !== undefined;
}

function isChildWatched(site: CallSite): boolean {
  const { fields, reads } = resultUseOf(site);
  return (
    fields === 'all' ||
    reads.some((read) => {
      const listener = listenerOf(read);
      if (!listener) return STATUS_FIELDS.has(read.field) || LIFETIME_FIELDS.has(read.field);
      const { event = 'close', readsEvent } = listener;
      return (event === 'close' || event === 'exit') && readsEvent;
    })
  );
}
