import type { List, Pipeline, Statement as Chain } from '@debash/shell';
import { build, type Expression, type Statement } from '@debash/translate';
import { callOf, pipelinesOf, soleCommand } from '../source/commands.ts';
import { folderIn } from './builtins/system.ts';
import { subshellClosure } from './closures.ts';
import { lowerPipeline, testedResult } from './commands.ts';
import {
  apart,
  at,
  block,
  constant,
  declineAt,
  emit,
  mutable,
  type Context,
  type Result,
  type Sink,
} from './context.ts';
import { branching, hasCode, logical, negation, neverEnds } from './logic.ts';
import { startInBackground } from './pipelines.ts';
import { conclude, performed, statusOf, statusResult, testOf, testResult, ZERO } from './results.ts';
import { accessAt, placeOf } from './storage.ts';

const { assign, binary, literal, statement } = build;

type Link = Chain['rest'][number];

function isReached({ first }: Chain, cx: Context): boolean {
  return first.commands.some((command) => cx.facts.moments.has(command));
}

export function lowerList(list: List, sink: Sink | undefined, cx: Context): void {
  const last = list.statements.findLast((chain) => isReached(chain, cx));
  for (const chain of list.statements) {
    const { before = [], after = [] } = cx.notes.get(chain) ?? {};
    const isDefinition = chain.rest.length === 0 && chain.first.commands[0]?.kind === 'function';
    const code = isReached(chain, cx)
      ? block(cx, (inner) => lowerStatement(chain, chain === last ? sink : undefined, inner), {
          isTopLevel: cx.isTopLevel,
        })
      : cx.sources
          .textOf(chain.span)
          .split('\n')
          .map((line) => build.comment(`Never reached: ${line}`));
    if (isDefinition && !cx.isTopLevel) {
      if (code.length > 0)
        cx.hoisted.push({ kind: 'blank' }, ...before.filter(({ kind }) => kind === 'comment'), ...code);
      continue;
    }
    if (cx.isTopLevel && cx.hoisted.length > 0 && !isDefinition)
      cx.out.push(...cx.hoisted.splice(0), { kind: 'blank' });
    // The comments of a function that is left out go with it.
    const notes = isDefinition && code.length === 0 ? [] : before;
    const isOneLine =
      code.length === 1 && ['expression', 'return', 'const', 'break', 'continue'].includes(code[0]?.kind ?? '');
    const beside = isOneLine ? after : [];
    const above = isOneLine
      ? []
      : after.map((each): Statement => (each.kind === 'comment' ? { ...each, trailing: false } : each));
    if (cx.isTopLevel && cx.hoisted.length > 0) cx.out.push(...cx.hoisted.splice(0), { kind: 'blank' });
    emit(cx, ...notes, ...above, ...code, ...beside);
  }
  emit(cx, ...(cx.notes.get(list)?.after ?? []));
}

function lowerStatement(chain: Chain, sink: Sink | undefined, cx: Context): void {
  if (chain.background) return lowerBackground(chain, cx);
  const { first, rest } = chain;
  const last = rest.at(-1);
  if (!last) return lowerPipeline(first, sink, cx);
  // Links of one kind nest; where the kind changes, all that came before is one condition.
  const start = rest.findLastIndex(({ operator }) => operator !== last.operator) + 1;
  if (start > 0 && last.operator === '||' && rest.slice(0, start).every(({ operator }) => operator === '&&')) {
    return lowerEitherOr(first, rest.slice(0, start), rest.slice(start), sink, cx);
  }
  const need = sink && last.operator === '&&' ? 'status' : 'test';
  lowerLinks(resultOfChain(first, rest.slice(0, start), need, cx), rest.slice(start), sink, cx);
}

/** What follows a command in a chain whose links are all of one kind. */
function lowerLinks(result: Result, [link, ...later]: readonly Link[], sink: Sink | undefined, cx: Context): void {
  if (!link) return;
  const keepsFailure = sink !== undefined && link.operator === '&&';
  const next = block(cx, (inner) => {
    if (later.length === 0) lowerPipeline(link.pipeline, sink, inner);
    else lowerLinks(testedResult(link.pipeline, keepsFailure ? 'status' : 'test', inner), later, sink, inner);
  });
  if (!keepsFailure || result.kind === 'zero') {
    return emit(
      cx,
      ...(hasCode(next)
        ? branching(link.operator === '&&' ? testOf(result) : negation(testOf(result)), next)
        : performed(result)),
    );
  }
  // Where a failure leaves the function, what follows needs no nesting.
  const either = (test: Expression, failed: Statement) =>
    failed.kind === 'return' && later.length > 0
      ? [...branching(negation(test), [failed]), ...next]
      : branching(test, next, [failed]);
  if (result.kind === 'test') return emit(cx, ...either(result.code, sink(result.failure)));
  const code = statusOf(result);
  const status = code.kind === 'local' ? code : constant(code, 'status', cx);
  emit(cx, ...either(binary(status, '===', 0), sink(status)));
}

/** `a && b || c`, which is an `if` with an `else` where `b` cannot fail. */
function lowerEitherOr(
  first: Pipeline,
  ands: readonly Link[],
  ors: readonly Link[],
  sink: Sink | undefined,
  cx: Context,
): void {
  const before = resultOfChain(first, ands.slice(0, -1), 'test', cx);
  const [statements, result] = apart(cx, (inner) => testedResult(ands.at(-1)?.pipeline ?? first, 'test', inner));
  if (result.kind !== 'zero' && !neverEnds(statements))
    return lowerLinks(combined(before, '&&', statements, result, 'test', cx), ors, sink, cx);
  const otherwise = block(cx, (inner) => lowerLinks(testResult(literal(false)), ors, sink, inner));
  emit(cx, ...branching(testOf(before), statements, otherwise));
}

function resultOfChain(first: Pipeline, links: readonly Link[], need: 'test' | 'status', cx: Context): Result {
  return links.reduce(
    (left, { operator, pipeline }) => {
      const [statements, right] = apart(cx, (inner) => testedResult(pipeline, need, inner));
      return combined(left, operator, statements, right, need, cx);
    },
    testedResult(first, need, cx),
  );
}

function combined(
  left: Result,
  operator: Link['operator'],
  statements: Statement[],
  right: Result,
  need: 'test' | 'status',
  cx: Context,
): Result {
  if (statements.length === 0 && need === 'test') return testResult(logical(testOf(left), operator, testOf(right)));
  if (left.kind === 'zero') {
    if (operator === '&&') emit(cx, ...statements);
    return operator === '&&' ? right : ZERO;
  }
  // A status is true where the command has failed, so the operators change places.
  if (statements.length === 0)
    return statusResult(binary(statusOf(left), operator === '&&' ? '||' : '&&', statusOf(right)));
  const status = mutable(statusOf(left), 'status', cx, 'number');
  const ending = neverEnds(statements) ? [] : [statement(assign(status, statusOf(right)))];
  emit(cx, ...branching(binary(status, operator === '&&' ? '===' : '!==', 0), [...statements, ...ending]));
  return statusResult(status);
}

export function lowerCondition(list: List, cx: Context): Expression {
  const last = list.statements.at(-1);
  const isPlain = last !== undefined && !last.background && isReached(last, cx);
  for (const chain of list.statements) {
    emit(cx, ...(cx.notes.get(chain)?.before.filter(({ kind }) => kind === 'comment') ?? []));
    if (isReached(chain, cx) && !(chain === last && isPlain)) lowerStatement(chain, undefined, cx);
  }
  const remarks = [...(last ? (cx.notes.get(last)?.after ?? []) : []), ...(cx.notes.get(list)?.after ?? [])];
  cx.out.push(...remarks.flatMap((each) => (each.kind === 'comment' ? { ...each, trailing: false } : [])));
  return isPlain ? testOf(resultOfChain(last.first, last.rest, 'test', cx)) : literal(true);
}

/** A program in the background, perhaps in parentheses and after `cd folder &&`. */
function lowerBackground(chain: Chain, outer: Context): void {
  const [only, ...others] = chain.rest.length === 0 ? chain.first.commands : [];
  const isWrapped =
    (only?.kind === 'subshell' || only?.kind === 'group') &&
    others.length + only.redirects.length === 0 &&
    only.body.statements.length === 1;
  const list: List = isWrapped ? only.body : { statements: [chain], span: chain.span };
  const pipelines = pipelinesOf(list);
  const [opening, job = opening] = pipelines;
  const move =
    pipelines.length === 2 && list.statements[0]?.rest[0]?.operator === '&&' ? soleCommand(opening) : undefined;
  const call = move && callOf(move);
  const cx = at(job?.commands[0] ?? chain.first.commands[0] ?? ({} as never), outer);
  const cwd = move && call?.name === 'cd' && call.args.length < 2 ? folderIn(call.args[0], at(move, cx)) : undefined;
  const isSimple =
    pipelines.length === 1 ||
    (cwd !== undefined &&
      !['glob', 'words'].some(
        (name) => cwd.kind === 'call' && cwd.callee.kind === 'import' && cwd.callee.name === name,
      ));
  const started = (job && isSimple ? startInBackground(job, cwd, cx) : undefined) ?? runAtOnce(chain, cx);
  const variable = accessAt(chain, cx)?.variable;
  emit(
    cx,
    statement(
      variable?.uses.some(({ reads }) => reads)
        ? assign(placeOf(variable), variable.type === 'number' ? started : build.call(build.global('String'), started))
        : started,
    ),
  );
  conclude(ZERO, 'ignore', undefined, cx.facts.observed.has(chain.first), cx);
}

/** The script's own code cannot run beside the script. Where nothing can tell, it runs first. */
function runAtOnce(chain: Chain, cx: Context): Expression {
  if (cx.facts.concurrent.has(chain)) {
    declineAt(
      chain,
      'only programs can run in the background while the script goes on; move this job into a script of its own, or `wait` for it next',
      cx,
    );
  }
  const closure = subshellClosure(chain, true, cx, (inner, sink) =>
    lowerStatement({ ...chain, background: false }, sink, inner),
  );
  emit(cx, build.comment('The script ran this in the background. Here it ends before anything else starts.'));
  return build.helper('finishedJob', build.helper('subshell', closure, build.object({ stdin: 'ignore' })));
}
