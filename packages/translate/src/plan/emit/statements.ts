import {
  arrow,
  assign,
  awaited,
  comment,
  ignoringErrors,
  literal,
  local,
  method,
  not,
  statement,
  when,
} from '../../code/build.ts';
import type { Statement } from '../../code/syntax.ts';
import { awaits, everythingIn } from '../../code/walk.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { noteRaised } from '../changes.ts';
import { emitStep } from './step.ts';
import { emitCondition, emitNegated } from './condition.ts';
import { statementsOf } from './output.ts';
import { failsOnlyByStatus, type Planning, type Program, withCaller } from '../request.ts';
import { newVariable } from '../read/shell-state.ts';
import { fateOfStage } from '../choose/statuses.ts';
import { type Chain, type Checking, type Compound, type Entry, isSure, stepsOf } from '../steps.ts';

const NO_PLAIN_FORM = decline(
  'its `&&` and `||` have no plain form in JavaScript; give each command a call of its own',
);

const MAY_FAIL = 'It may fail.';

/** A list whose output is not used, as statements. */
export function emitStatements(chains: readonly Chain[], planning: Planning): Outcome<Statement[]> {
  const all = mapAll(chains, ({ entries, checking }) => chainStatements(entries, checking, planning));
  return isDeclined(all) ? all : all.flat();
}

/** One entry, whose output the caller may want. */
export function emitEntry(entry: Entry, checking: Checking, planning: Planning): Outcome<Program> {
  if (entry.kind === 'step') {
    const product = (entry.negated ? emitNegated : emitStep)(entry, checking, planning);
    return isDeclined(product) ? product : { statements: [], product };
  }
  const statements = entry.kind === 'action' ? actionStatements(entry, checking) : compoundStatements(entry, planning);
  return isDeclined(statements) ? statements : { statements, product: { shape: 'nothing', code: undefined } };
}

function actionStatements(
  { code, canFail, variable }: Entry & { kind: 'action' },
  checking: Checking,
): Outcome<Statement[]> {
  if (canFail && checking !== 'checked') return decline('the command goes on if its `cd` fails; use the `cwd` option');
  return [variable ? { kind: 'const', target: variable.name, value: code } : statement(code)];
}

function chainStatements(entries: readonly Entry[], checking: Checking, planning: Planning): Outcome<Statement[]> {
  const last = entries.at(-1);
  if (last === undefined) return [];
  const caught = checking === 'ignored' ? caughtStatements(entries, planning) : undefined;
  if (caught) return ignoring(caught);
  // The lists of a tested `( … )` throw, and only a `try` stops that.
  if (checking === 'ignored' && last.kind === 'group') return NO_PLAIN_FORM;

  const earlier = entries.slice(0, -1);
  const program = emitEntry(last, checking, planning);
  if (isDeclined(program)) return program;
  const own = [...program.statements, ...statementsOf(program.product)];
  if (last.after === 'start') return own;
  if (last.after === '&&' && checking === 'checked') {
    const before = chainStatements(earlier, checking, planning);
    return isDeclined(before) ? before : [...before, ...own];
  }
  if (own.length === 0 || (last.kind === 'action' && last.variable)) return NO_PLAIN_FORM;
  const guarded = (inProcessOnly: boolean) => {
    const condition = emitCondition(earlier, planning, inProcessOnly);
    return condition && [when(last.after === '||' ? not(condition) : condition, own)];
  };
  const attempted = (): Statement[] | undefined => {
    const body = last.after === '||' ? caughtStatements(earlier, planning) : undefined;
    return body && [{ kind: 'try', body, caught: { body: own } }];
  };
  return guarded(true) ?? attempted() ?? guarded(false) ?? NO_PLAIN_FORM;
}

/** Statements that throw if the entries fail, and for no other reason, so that a `catch` can stand for `||`. */
function caughtStatements(entries: readonly Entry[], planning: Planning): Statement[] | undefined {
  const keepsValue = entries.some((entry) => entry.kind === 'action' && entry.variable);
  const cannotFail = entries.every((entry) => entry.kind === 'step' && isSure(entry));
  if (keepsValue || cannotFail || !failsOnlyByStatus(planning.caller)) return undefined;
  const mends = { ...planning.mends };
  const body = chainStatements(entries, 'checked', withCaller({ ...planning, mends }, { failure: 'any' }));
  // What the author has given a fallback is no hidden failure.
  Object.assign(planning.mends, { ...mends, failures: planning.mends.failures });
  return isDeclined(body) ? undefined : body;
}

function ignoring(body: Statement[]): Statement[] {
  const [only, ...others] = body;
  const promise =
    only?.kind === 'expression' && only.value.kind === 'await' && others.length === 0 ? only.value.value : undefined;
  const throwsEarly = promise && everythingIn(promise).filter(({ kind }) => kind === 'import').length > 1;
  if (promise && !awaits(promise) && !throwsEarly) return [statement(awaited(method(promise, 'catch', arrow([], []))))];
  return body.length === 0 ? [] : [ignoringErrors(body, MAY_FAIL)];
}

function compoundStatements(compound: Compound, planning: Planning): Outcome<Statement[]> {
  if (compound.kind === 'group') return emitStatements(compound.body, planning);
  if (compound.kind === 'for') return loopStatements(compound, planning);
  let statements = emitStatements(compound.otherwise, planning);
  for (const { condition, body } of compound.branches.toReversed()) {
    const yes = emitStatements(body, planning);
    if (isDeclined(statements) || isDeclined(yes)) return isDeclined(yes) ? yes : statements;
    const test = emitCondition(condition, planning);
    if (test === undefined) return decline('the condition of its `if` has no plain form; write it in JavaScript');
    statements = [
      yes.length === 0 && statements.length > 0 ? when(not(test), statements) : when(test, yes, statements),
    ];
  }
  return statements;
}

function loopStatements(
  { variable, list, body, lastCounts }: Compound & { kind: 'for' },
  planning: Planning,
): Outcome<Statement[]> {
  const statements = emitStatements(body, planning);
  if (isDeclined(statements)) return statements;
  const loop = (inner: Statement[]): Statement => ({ kind: 'for-of', target: variable, list, body: inner });
  const failing = stepsOf(body.slice(-1)).filter((step) => !isSure(step));
  if (!lastCounts || failing.length === 0) return [loop(statements)];

  const lastStages = failing.flatMap((step) => step.stages.slice(-1).map((stage) => ({ stage, step })));
  const areFaults = lastStages.every(
    ({ stage, step }) => fateOfStage(stage, step, planning) === 'raise' && stage.facts.answers.length === 0,
  );
  if (areFaults || planning.raisesAll) {
    for (const { stage } of lastStages) noteRaised(stage, areFaults, planning);
    return [loop(statements)];
  }
  if (!failsOnlyByStatus(planning.caller))
    return decline('only the last round of its loop counts; write it in JavaScript');
  const failure = newVariable('failure', planning);
  const round: Statement = {
    kind: 'try',
    body: [...statements, statement(assign(failure, literal(undefined)))],
    caught: { name: 'error', body: [statement(assign(failure, local('error')))] },
  };
  return [
    comment('Only a failure in the last round counts.'),
    { kind: 'let', target: failure.name, type: 'unknown' },
    loop([round]),
    when(failure, [{ kind: 'throw', value: failure }]),
  ];
}
