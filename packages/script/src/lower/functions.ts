import type { SimpleCommand } from '@debash/shell';
import { build, mapChildren, type Code, type Expression, type Statement } from '@debash/translate';
import type { ScriptFunction } from '../flow/facts.ts';
import type { Call } from '../source/commands.ts';
import { RETURN } from './closures.ts';
import {
  block,
  declineAt,
  emit,
  newName,
  settleEffects,
  type Context,
  type Frame,
  type LoweredFunction,
  type Result,
} from './context.ts';
import { isLiteral } from './inert.ts';
import { neverEnds } from './logic.ts';
import { inside } from './pipelines.ts';
import { aroundCode, wiringArguments, wiringOf } from './redirects.ts';
import { statusResult, ZERO } from './results.ts';
import { environmentOf } from './stages.ts';
import { restoring } from './storage.ts';
import { argumentsOf, itemsOf, listOf } from './words.ts';

const { arrow, call, helper, literal, local, object, statement } = build;

/** Writes the function when it is first needed, since a call has to know whether it gives a status. */
export function loweredFunction(defined: ScriptFunction, cx: Context): LoweredFunction {
  const known = cx.functions.get(defined);
  if (known) return known;
  const lowered: LoweredFunction = {
    id: newName(defined.name, cx),
    statement: undefined,
    givesStatus: true,
    hasHook: defined.isRecursive,
  };
  cx.functions.set(defined, lowered);
  const frame: Frame = { kind: 'function', name: defined.name, hasHook: false, localExports: new Set() };
  const written = block(cx, (inner) => cx.lower.command(defined.definition.body, RETURN, inner), {
    frame,
    loops: [],
    trap: undefined,
    substitutionNeed: undefined,
  });
  const locals = [...defined.locals.values()].flatMap((binding) => cx.variables.of(binding) ?? []);
  const args = locals.find(({ name }) => name === '@');
  lowered.hasHook = frame.hasHook;
  lowered.givesStatus = defined.isRecursive || returnsIn(written).some((value) => !isLiteral(value, 0));
  const ended = lowered.givesStatus
    ? [...written, ...(neverEnds(written) ? [] : [RETURN(literal(0))])]
    : withoutStatus(written);
  const reused = locals.filter(({ isReused, name, storage }) => isReused && name !== '@' && storage === 'own');
  const needsOldValue = reused.filter(
    ({ uses }) => defined.isRecursive || uses.some(({ binding }) => binding.owner !== defined),
  );
  const restored = restoring(needsOldValue, ended, (stem) => newName(stem, cx));
  const names = [...(frame.localExports ?? [])];
  const kept = helper('keepingEnv', build.array(names), arrow([], restored));
  const body = names.length === 0 ? restored : [lowered.givesStatus ? RETURN(kept) : statement(kept)];
  const parameters = [{ name: args?.id ?? newName('args', cx), type: 'string[]', rest: true }];
  lowered.statement = {
    kind: 'function',
    name: lowered.id,
    parameters,
    returns: lowered.givesStatus ? 'number' : 'void',
    body,
  };
  return lowered;
}

/** The code with each `return` of this function changed. Those of functions inside it are their own. */
export function mapReturns(
  statements: Statement[],
  change: (value: Expression | undefined) => Statement[],
): Statement[] {
  const visit = (code: Code): Code =>
    code.kind === 'arrow' || code.kind === 'function' ? code : mapChildren(code, visit, changeList);
  const changeList = (list: unknown[]) =>
    list.flatMap((each) =>
      (each as Code | undefined)?.kind === 'return' ? change((each as Statement & { kind: 'return' }).value) : [each],
    );
  return mapChildren(statements, visit, changeList);
}

export function returnsIn(statements: Statement[]): Expression[] {
  const values: Expression[] = [];
  mapReturns(statements, (value) => (values.push(value ?? literal(0)), []));
  return values;
}

function withoutStatus(statements: Statement[]): Statement[] {
  return withoutLastReturn(mapReturns(statements, () => [{ kind: 'return' }]));
}

/** A bare `return` says nothing at the very end of a function. */
export function withoutLastReturn(statements: Statement[]): Statement[] {
  const at = statements.findLastIndex(({ kind }) => kind !== 'comment' && kind !== 'blank');
  const last = statements[at];
  if (last?.kind === 'return' && !last.value) return statements.toSpliced(at, 1);
  if (last?.kind === 'switch') {
    const cases = last.cases.map((each) => ({
      ...each,
      body: each.body.map((inner): Statement => (inner.kind === 'return' && !inner.value ? { kind: 'break' } : inner)),
    }));
    return statements.with(at, { ...last, cases });
  }
  if (last?.kind !== 'if') return statements;
  const [yes, no] = [withoutLastReturn(last.yes), withoutLastReturn(last.no)];
  return yes.length === 0 ? statements : statements.with(at, { ...last, yes, no });
}

export function callFunction(command: SimpleCommand, { name, words, args }: Call, cx: Context): Result {
  const callees = [...cx.moment.callees].map((callee) => ({ callee, lowered: loweredFunction(callee, cx) }));
  const given = argumentsOf(name === undefined ? words : args, cx);
  const env = environmentOf(command.assignments, cx);
  for (const assignment of command.assignments) {
    const variable = cx.variables.all.find(
      (each) =>
        each.name === assignment.name && each.storage !== 'env' && each.uses.some(({ binding }) => binding.isLent),
    );
    if (variable && name !== undefined)
      declineAt(
        assignment,
        `\`${assignment.name}\` is set for one call of a function, and is also a variable that the script does not export`,
        cx,
      );
  }
  if (command.redirects.length > 0) settleEffects(cx);
  const wiring = wiringOf(command, cx);
  const hasHook = callees.some(({ lowered }) => lowered.hasHook);
  const isExcused = hasHook && cx.moment.mode === 'ignore';
  cx.frame.hasHook ||= hasHook && !isExcused;
  const excused = (code: Expression) => (isExcused ? helper('ignoringFailures', thunk(code)) : code);
  const [only] = callees;
  if (name === undefined || !only) {
    const table = object(Object.fromEntries(callees.map(({ callee, lowered }) => [callee.name, local(lowered.id)])));
    return statusResult(
      excused(
        helper('tryCommand', listOf(given, true), table, ...wiringArguments({ ...wiring, ...(env && { env }) }, cx)),
      ),
    );
  }
  const direct = call(local(only.lowered.id), ...itemsOf(given));
  const code = excused(env ? helper('withEnv', object(env), thunk(direct)) : direct);
  return inside(aroundCode(wiring, true, cx), cx, (inner) => {
    if (only.lowered.givesStatus) return statusResult(code);
    emit(inner, statement(code));
    return ZERO;
  });
}

function thunk(code: Expression): Expression {
  return arrow([], code);
}
