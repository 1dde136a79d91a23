import { ts } from 'ts-morph';
import type { ErrorDependence, Sign } from '../dependence.ts';
import type { Use } from '../flow/trace.ts';
import { dottedName, isFunction } from '../syntax/nodes.ts';
import { hearsEnd, listenersIn, usesOfEvent } from './child.ts';
import { isForOtherErrors, needsReceiver, runsOnSuccess, testsIn } from './guarded.ts';
import {
  escapes,
  isUsed,
  type Outlet,
  type Read,
  readsIn,
  usesOfCallbackArgument,
  usesOfField,
  usesOfThrown,
} from './outlets.ts';
import { branches, firstSign, sign, tellsStatus, tellsText, textMadeBy, withTexts } from './signs.ts';

type Role = 'status' | 'text' | 'output' | 'other' | 'verdict';

/** What each field tells, of Node's errors and results and those of the libraries. Any other is absent before and after. */
const FIELDS: Readonly<Record<Role, string>> = {
  status: 'status statuses code exitCode signal signalCode signalDescription',
  text: 'message stack shortMessage originalMessage',
  output: 'stdout stderr output all',
  other: 'cmd command escapedCommand pid errno syscall path spawnargs spawnfile killed isTerminated error',
  verdict: 'failed ok success timedOut',
};

const ROLES = new Map(
  Object.entries(FIELDS).flatMap(([role, names]) => names.split(' ').map((name) => [name, role as Role])),
);

/** A part of the outcome, and what is done with it. */
interface Part {
  subject: string;
  field: string;
  uses: readonly Use[];
  /** The place that takes it out of its object. */
  read?: ts.Node;
}

/** `value` and `child` are the uses of what the call gives, and of its child. */
export function errorDependence(outlet: Outlet, value: readonly Use[], child: readonly Use[]): ErrorDependence {
  const { form, module, library } = (outlet.direct ?? outlet.site).api;
  const isResult = outlet.direct !== undefined && (form === 'result' || form === 'promised-result');
  const [first = [], ...outputs] = form === 'callback' ? [0, 1, 2].map((at) => usesOfCallbackArgument(outlet, at)) : [];
  const listeners = listenersIn(child);
  const ofResult = isResult ? partsOf(value, "the result's") : [];
  const ofChild = partsOf(child, "the child's").filter(({ field }) => ROLES.get(field) === 'status');
  const ofEnd = listeners.filter(hearsEnd).flatMap((listener) => [
    { subject: 'the exit code', field: 'code', uses: usesOfEvent(listener, 0) },
    { subject: 'the signal', field: 'signal', uses: usesOfEvent(listener, 1) },
  ]);
  // shelljs gives its callback the exit code in place of an error.
  const givesCode = module === 'shelljs';
  const ofCallback = givesCode ? [{ subject: 'the exit code', field: 'code', uses: first }] : [];
  const whole = [
    ...usesOfThrown(outlet),
    ...(givesCode ? [] : first),
    ...ofResult.flatMap(({ field, uses }) => (field === 'error' ? uses : [])),
    ...listeners.flatMap((listener) => (listener.event === 'error' ? usesOfEvent(listener, 0) : [])),
  ];
  const ofError = partsOf(whole, "the error's");
  const ofStatus = [...ofResult, ...ofChild, ...ofEnd, ...ofCallback];

  const errorTests = testsIn(first);
  const statusTests = testsIn(withRole(ofStatus, 'status').flatMap(({ uses }) => uses));
  const onFailure = (uses: readonly Use[]) =>
    uses.filter((use) => use.kind !== 'kept' && !runsOnSuccess(use.node, errorTests, statusTests));
  const ofOutput = [
    ...withRole(ofResult, 'output').filter(({ read }) => !read || !runsOnSuccess(read, errorTests, statusTests)),
    ...outputs.map((uses, at) => ({
      subject: at === 0 ? '`stdout`' : '`stderr`',
      field: at === 0 ? 'stdout' : 'stderr',
      uses,
    })),
  ].map((part) => ({ ...part, uses: onFailure(part.uses) }));

  const parts = [...ofError, ...ofStatus.filter(({ field }) => ROLES.get(field) !== 'output'), ...ofOutput];
  const asText = { subject: "the error's text", field: 'message', uses: whole.filter(textMadeBy) };
  const texts = [...withRole(parts, 'text'), ...parts.filter(({ field }) => field === 'stderr'), asText];
  const mayBeAbsent = [...withRole(ofError, 'output'), ...(form === 'result' && !givesCode ? ofOutput : [])];
  const tooFar = whole.find((use) => use.kind === 'lost' && use.why === 'limit');
  const carriers = [...whole, ...(isResult ? value : [])];
  return {
    noticed:
      form === 'throws' ||
      form === 'promise' ||
      isUsed(first) ||
      escapes(isResult ? value : child) ||
      ofStatus.some(tellsOfFailure) ||
      readsIn([...child, ...(isResult ? value : [])]).some(({ field }) => library.status.includes(field)),
    caught: form === 'callback' || whole.some(({ kind, node }) => kind === 'caught' && !endsInFailure(node)),
    status:
      find(withRole(parts, 'status'), statusSign) ??
      (tooFar && sign(tooFar.node, 'the error goes further than can be followed,')),
    text: find(texts, ({ subject, uses }) => firstSign(withTexts(uses), subject, tellsText)),
    output: find(mayBeAbsent, ({ subject, uses }) =>
      firstSign(uses, subject, (use) => (needsReceiver(use) ? 'is relied on' : undefined)),
    ),
    other: find(withRole(parts, 'other'), ({ subject, uses }) => firstSign(uses, subject, branches)),
    reads: new Set([...ofError, ...ofResult].map(({ field }) => field).filter((field) => field !== 'toString')),
    escapes: escapes(carriers) || asText.uses.length > 0,
    published: carriers.some((use) => use.kind === 'lost' && use.why === 'published'),
    outputOnFailure:
      [...withRole(ofError, 'output'), ...ofOutput].some(({ uses }) => uses.length > 0) || (isResult && escapes(value)),
  };
}

function partsOf(uses: readonly Use[], owner: string): Part[] {
  const reads = new Map(readsIn(uses).map((read) => [read.node, read]));
  return [...reads.values()].filter((read) => !isForOtherErrors(read)).map((read) => partOf(read, owner));
}

function partOf(read: Read, owner: string): Part {
  const { field, node } = read;
  return { subject: `${owner} \`${field}\``, field, read: node, uses: ROLES.has(field) ? usesOfField(read) : [] };
}

function withRole(parts: readonly Part[], role: Role): Part[] {
  return parts.filter(({ field }) => ROLES.get(field) === role);
}

function tellsOfFailure({ field, uses }: Part): boolean {
  const role = ROLES.get(field);
  return (role === 'status' || role === 'verdict' || field === 'error') && isUsed(uses);
}

function statusSign({ subject, uses }: Part): Sign | undefined {
  const made = withTexts(uses).slice(uses.length);
  return (
    firstSign(uses, subject, (use) => tellsStatus(use, true)) ??
    firstSign(made, subject, (use) => tellsStatus(use, false))
  );
}

function find(parts: readonly Part[], signOf: (part: Part) => Sign | undefined): Sign | undefined {
  for (const part of parts) {
    const found = signOf(part);
    if (found) return found;
  }
  return undefined;
}

/** Whether a handler's last act is to throw or to exit. */
function endsInFailure(handler: ts.Node): boolean {
  const body = isFunction(handler) ? handler.body : handler;
  const last = body && ts.isBlock(body) ? body.statements.at(-1) : body;
  const call = last && ts.isExpressionStatement(last) ? last.expression : last;
  return (
    call !== undefined &&
    (ts.isThrowStatement(call) || (ts.isCallExpression(call) && dottedName(call.expression) === 'process.exit'))
  );
}
