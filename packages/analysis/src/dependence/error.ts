import { ts } from 'ts-morph';
import type { ErrorDependence, Sign } from '../dependence.ts';
import type { Use } from '../flow/trace.ts';
import { dottedName, isFunction } from '../syntax/nodes.ts';
import { stderrAsVerdict, stdoutAsText, watchedForEnd } from './failed-start.ts';
import { failurePartsOf, type Part, type Role } from './failure-parts.ts';
import { needsPresence } from './guarded.ts';
import { escapes, isUsed, type Outlet, readsIn } from './outlets.ts';
import { branches, firstSign, isAsserted, sign, tellsStatus, tellsText, textMadeBy, withTexts } from './signs.ts';

/** `value` and `child` are the uses of what the call gives, and of its child. */
export function errorDependence(outlet: Outlet, value: readonly Use[], child: readonly Use[]): ErrorDependence {
  const { form, module, library } = (outlet.direct ?? outlet.site).api;
  const result = outlet.direct && (form === 'result' || form === 'promised-result') ? value : [];
  const failure = failurePartsOf(outlet, result, child);
  const { whole, ofError, ofEnding, ofOutput } = failure;
  const parts = [...ofError, ...ofEnding, ...ofOutput];
  const asText: Part = { subject: "the error's text", field: 'message', role: 'text', uses: whole.filter(textMadeBy) };
  const texts = [...parts, asText].filter(({ role, field }) => role === 'text' || field === 'stderr');
  // `spawnSync` has no output of a program that it could not start.
  const lacksOutput = form === 'result' && module !== 'shelljs';
  const mayBeAbsent = [...withRole(ofError, 'output'), ...(lacksOutput ? ofOutput : [])];
  const carriers = [...whole, ...result];
  const readsStatus =
    withRole(ofEnding, 'status').some(({ uses }) => isUsed(uses)) ||
    readsIn([...child, ...result]).some(({ field }) => library.status.includes(field) || field === 'error');
  const isHandedError = form === 'throws' || form === 'promise' || (form === 'callback' && isUsed(whole));
  const usesOutput = [...withRole(ofError, 'output'), ...ofOutput].some(({ uses }) =>
    uses.some(({ kind }) => kind !== 'kept'),
  );
  const noticed = isHandedError || readsStatus || escapes(result) || escapes(child);
  return {
    noticed,
    caught: form === 'callback' || whole.some(({ kind, node }) => kind === 'caught' && !endsInFailure(node)),
    status: find(withRole(parts, 'status'), statusSign) ?? limitSign(whole),
    text:
      find(texts, ({ subject, uses }) => firstSign(withTexts(uses, true), subject, tellsText)) ??
      firstSign(whole, 'the error', isAsserted) ??
      stderrAsVerdict(failure),
    output:
      find(mayBeAbsent, ({ subject, uses }) => firstSign(uses, subject, reliesOnOutput)) ??
      (lacksOutput && !noticed ? stdoutAsText(failure) : undefined),
    other:
      find(withRole(parts, 'other'), ({ subject, uses }) => firstSign(uses, subject, branches)) ??
      watchedForEnd(child, noticed),
    reads: new Set([...ofError, ...readsIn(result)].map(({ field }) => field).filter((field) => field !== 'toString')),
    escapes: escapes(carriers) || asText.uses.length > 0,
    published: carriers.some((use) => use.kind === 'lost' && use.why === 'published'),
    outputOnFailure: usesOutput || escapes(result),
  };
}

function withRole(parts: readonly Part[], wanted: Role): Part[] {
  return parts.filter(({ role }) => role === wanted);
}

function reliesOnOutput(use: Use): string | undefined {
  return needsPresence(use) ? 'is relied on' : undefined;
}

/** What could not be followed to its end may be compared anywhere. */
function limitSign(whole: readonly Use[]): Sign | undefined {
  const last = whole.find((use) => use.kind === 'lost' && use.why === 'limit');
  return last && sign(last.node, 'the error goes further than can be followed,');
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
