import { build, type Expression, type Statement } from '@debash/translate';
import type { Mode } from '../flow/facts.ts';
import { emit, hasExitTrap, type Context, type Need, type Result, type Sink } from './context.ts';
import { helperArguments, isLiteral } from './inert.ts';
import { branching, effectsIn, negation } from './logic.ts';

const { arrow, assign, binary, conditional, helper, literal, local, optionsArgument, statement } = build;

export const ZERO: Result = { kind: 'zero' };
export const LAST_STATUS: Result = { kind: 'status', code: helper('lastStatus') };

/** `$?`. It is assigned only where the script reads it. */
export const STATUS_ID = 'status#last';

export const statusResult = (code: Expression): Result => (isLiteral(code, 0) ? ZERO : { kind: 'status', code });

export function testResult(code: Expression, failure = literal(1)): Result {
  return isLiteral(code, true) ? ZERO : { kind: 'test', code, failure };
}

export function workResult(code: Expression, { status = 1, quiet = false } = {}): Result {
  return { kind: 'work', code, status, quiet };
}

/** The options of `attempt` and its kin. */
export function attemptOptions({ status = 1, quiet = false }): Expression[] {
  return optionsArgument({ status: status === 1 ? undefined : status, quiet: quiet || undefined });
}

export function statusOf(result: Result): Expression {
  switch (result.kind) {
    case 'zero':
      return literal(0);
    case 'status':
      return result.code;
    case 'test':
      return result.code.kind === 'literal' ? result.failure : conditional(result.code, 0, result.failure);
    case 'work':
      return helper('attempt', arrow([], result.code), ...attemptOptions(result));
  }
}

export function testOf(result: Result): Expression {
  if (result.kind === 'test') return result.code;
  const status = statusOf(result.kind === 'work' ? { ...result, status: 1 } : result);
  if (status.kind === 'literal') return literal(status.value === 0);
  const tried = helperArguments(status, 'tryRun');
  return tried ? helper('succeeds', ...tried) : binary(status, '===', 0);
}

export function negated(result: Result): Result {
  return testResult(negation(testOf(result)));
}

/** Runs the command, whose status nobody looks at. */
export function performed(result: Result): Statement[] {
  if (result.kind === 'zero') return [];
  return effectsIn(result.kind === 'work' ? statusOf({ ...result, status: 1 }) : result.code);
}

/** Whether `check` and `run` may do something other than end the program. */
function hookVaries({ facts }: Context): boolean {
  const hasErrorTrap = [...facts.traps.values()].some(({ events }) => events.includes('ERR'));
  return hasErrorTrap || (facts.setsErrexitInside && [...facts.moments.values()].some(({ mode }) => mode === 'hook'));
}

export function needFor(mode: Mode, isWanted: boolean, cx: Context): Need {
  if (mode === 'stop' && !hookVaries(cx)) return 'stop';
  return mode !== 'ignore' || isWanted ? 'status' : 'nothing';
}

function enforced(result: Result, mode: 'stop' | 'hook', cx: Context): Statement[] {
  if (result.kind === 'zero') return [];
  if (mode === 'hook') cx.frame.hasHook = true;
  if (result.kind === 'work' && result.status === 1 && mode === 'stop') return [statement(result.code)];
  if (result.kind === 'test')
    return branching(negation(result.code), [
      statement(
        helper(mode === 'hook' ? 'check' : hasExitTrap(cx) && cx.frame.name ? 'exitOnFailure' : 'exit', result.failure),
      ),
    ]);
  const status = statusOf(result);
  if (mode === 'stop' && hookVaries(cx)) return [statement(helper('exitOnFailure', status))];
  const tried = helperArguments(status, 'tryRun');
  return [statement(tried ? helper('run', ...tried) : helper('check', status))];
}

/** Runs the command, and does with its status what the mode, the sink and a later `$?` ask for. */
export function conclude(result: Result, mode: Mode, sink: Sink | undefined, isObserved: boolean, cx: Context): void {
  const status = local(STATUS_ID);
  if (mode === 'stop' || result.kind === 'zero') {
    return emit(cx, ...enforced(result, 'stop', cx), ...(isObserved ? [statement(assign(status, 0))] : []));
  }
  if (isObserved) {
    emit(cx, statement(assign(status, statusOf(result))));
    return conclude(statusResult(status), mode, sink, false, cx);
  }
  if (mode === 'hook' && sink) {
    cx.frame.hasHook = true;
    return emit(cx, sink(helper('check', statusOf(result))));
  }
  if (mode === 'hook') return emit(cx, ...enforced(result, mode, cx));
  emit(cx, ...(sink ? [sink(statusOf(result))] : performed(result)));
}

/** The result of a command in a condition, which a later `$?` may read. */
export function observed(result: Result, isObserved: boolean, cx: Context): Result {
  if (!isObserved) return result;
  emit(cx, statement(assign(local(STATUS_ID), statusOf(result))));
  return result.kind === 'zero' ? ZERO : statusResult(local(STATUS_ID));
}
