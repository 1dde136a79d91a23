import { type CallSite, type CommandLine, dependenceOf, linesOf } from '@debash/analysis';
import { expectsFailure, programOfCommand } from '@debash/programs';
import { RUNTIME } from '@debash/translate';
import { ts } from 'ts-morph';
import type { Check } from '../rule.ts';
import { calleeRange, describeProgram, programAt, stdioOf, wordsOf } from '../shared/call.ts';
import { code } from '../shared/wording.ts';

/** A child that is let go or killed is not meant to end by itself. */
const LIFETIME_FIELDS = ['unref', 'kill'];

/** shelljs keeps the last status for `error()`, and throws on any under `fatal` or `set('-e')`. */
const SHELLJS_CHECKS = /\bconfig\.fatal\s*=\s*true|\bset\(\s*['"`]-e|\berror(Code)?\(\s*\)/;

const ASKS_FOR_VERSION = /^(-[vVh]|--?version|version|--help)$/;

export const check: Check = ({ site }) => {
  const { form } = site.api;
  if (site.via.length > 0 || form === 'throws' || form === 'promise') return [];
  if (isDecidedByOptions(site) || isChecked(site) || isExpected(site)) return [];
  return [{ range: calleeRange(site), message: `If ${describeProgram(site)} fails, ${complaintAbout(site)}` }];
};

function isDecidedByOptions({ api, options: { complete, properties }, node }: CallSite): boolean {
  if (api.module === 'shelljs') {
    const isFatal = properties.has('fatal') && properties.get('fatal')?.constant?.value !== false;
    return isFatal || SHELLJS_CHECKS.test(node.getSourceFile().text);
  }
  // `check: false` is there to say that the command may fail. The stand-ins for Node's functions have no such option.
  if (api.module === RUNTIME && api.throwing) return properties.has('check') || !complete;
  const mayThrow = api.throwing?.option !== undefined && api.throwing.when === true && !complete;
  return (
    (mayThrow && !properties.has(api.throwing?.option ?? '')) || properties.get('detached')?.constant?.value === true
  );
}

function isChecked(site: CallSite): boolean {
  const { form, givesStatus, library } = site.api;
  const { result, child, error } = dependenceOf(site);
  const readsAny = (fields: typeof result.fields, names: readonly string[]) =>
    fields === 'all' || names.some((name) => fields.has(name));
  if (form === 'callback' || form === 'child')
    return error.noticed || readsAny(child.fields, [...library.status, ...LIFETIME_FIELDS]);
  if (readsAny(result.fields, library.status)) return true;
  return givesStatus ? result.used : readsAny(result.fields, ['error']) && isProbe(site);
}

/** It asks whether the program is installed, and the status does not matter for that. */
function isProbe(site: CallSite): boolean {
  const { stdout, stderr } = dependenceOf(site).result;
  const [, argument, ...others] = wordsOf(site);
  const asksNothing = argument
    ? others.length === 0 && ASKS_FOR_VERSION.test(argument.text)
    : ts.isPropertyAccessExpression(site.node.parent);
  return asksNothing && !stdout && !stderr;
}

/** Whether the command cannot fail, or its author shows that it may. */
function isExpected(site: CallSite): boolean {
  const takesOnlyOutput = stdioOf(site, 2) === 'ignore' && stdioOf(site, 1) !== 'ignore';
  const lines = linesOf(site);
  return takesOnlyOutput || programAt(site)?.failure === 'none' || (lines.length > 0 && lines.every(endsHarmlessly));
}

function endsHarmlessly({ parsed }: CommandLine): boolean {
  const statement = parsed?.kind === 'parsed' ? parsed.script.body.statements.at(-1) : undefined;
  const link = statement?.rest.at(-1);
  const last = (link?.pipeline ?? statement?.first)?.commands.at(-1);
  if (!statement || !last) return false;
  const isFallback = link?.operator === '||' && last.kind === 'simple' && programOfCommand(last).failure === 'none';
  return statement.background || isFallback || expectsFailure(last);
}

function complaintAbout(site: CallSite): string {
  const { form, module, library, givesStatus } = site.api;
  const throwing = throwingAdvice(site);
  if (form === 'result' || form === 'promised-result') {
    const status = givesStatus ? 'the status that it gives' : `the result’s ${code(library.status[0] ?? 'status')}`;
    return `the program goes on as if it had worked. Check ${status}${throwing}.`;
  }
  const first = module === 'shelljs' ? 'exit code' : 'error';
  if (site.callback) return `the callback goes on as if it had worked. Check the ${first}, its first parameter.`;
  const hasEvents = library.object === undefined && throwing === '';
  const watch = hasEvents
    ? 'the code that the `close` event gives'
    : `the child’s ${code(library.status[0] ?? 'status')}`;
  const advice = form === 'callback' ? `Pass a callback that checks its ${first}` : `Check ${watch}${throwing}`;
  return `nothing notices: its exit status is never read. ${advice}.`;
}

/** How to make this very function throw, if it can. */
function throwingAdvice({ api: { throwing, module }, options }: CallSite): string {
  const { option, when, methods = {} } = throwing ?? {};
  if (option !== undefined && options.properties.has(option)) return `, or leave out ${code(`${option}: ${!when}`)}`;
  const [method] = Object.keys(methods);
  if (method !== undefined) return `, or leave out ${code(method)}`;
  const excuse = module === RUNTIME ? ' (`check: false` if it may fail)' : '';
  return option === undefined ? '' : `, or pass ${code(`${option}: ${when}`)}${excuse}`;
}
