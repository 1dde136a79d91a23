import { helper, index, member, not } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../outcome.ts';
import type { Filter } from '../tools/tool.ts';
import { noteChanges } from './changes.ts';
import { emitPipeline, streamOf } from './emit-pipeline.ts';
import type { Checking } from './emit-processes.ts';
import { emitInput, nativeContext } from './emit-source.ts';
import { emitStep } from './emit-step.ts';
import { type InProcess, isQuiet, place, type Placement, readsSeveralFiles } from './placement.ts';
import type { Planning, Product } from './request.ts';
import type { Step } from './steps.ts';

/** A boolean that does the step and says whether it succeeded, where there is a plain one. Captured output is lost. */
export function emitTest(step: Step, planning: Planning): Expression | undefined {
  const placement = place(step, planning);
  if (isDeclined(placement) || step.enters || (step.pipefail && step.stages.length > 1)) return undefined;
  const test = testOf(step, placement, planning);
  return test && step.negated ? not(test) : test;
}

/** `! command`. */
export function emitNegated(step: Step, checking: Checking, planning: Planning): Outcome<Product> {
  if (checking !== 'checked') return emitStep(step, checking, planning);
  const { wants, failure, readsStderr } = planning.caller;
  const isHeard =
    readsStderr && step.stages.some(({ streams }) => streams.stderr === 'stderr' || streams.stdout === 'stderr');
  const isSeen = (wants !== 'nothing' || failure === 'output') && !isSilent(step);
  const test = isHeard || isSeen ? undefined : emitTest(step, planning);
  return test
    ? { shape: 'nothing', code: helper('failUnless', test) }
    : decline('`!` is translated only where no more than the status of the command is used');
}

/** Whether nothing reaches the call's stdout. */
export function isSilent({ stages }: Step): boolean {
  const last = stages.at(-1);
  if (last === undefined || last.streams.stderr === 'stdout') return false;
  return (
    last.streams.stdout !== 'stdout' ||
    isQuiet(last) ||
    (last.tool?.kind === 'native' && last.tool.prints === 'nothing')
  );
}

function testOf(step: Step, placement: Placement, planning: Planning): Expression | undefined {
  const { source, processes, filters } = placement;
  const last = filters.at(-1) ?? (processes.length === 0 ? source : undefined);
  if (last === undefined) return testOfProcesses(step, processes.length, planning);
  if (typeof last.streams.stdout === 'object' || (planning.caller.stdout === 'inherit' && !isSilent(step)))
    return undefined;
  const { tool } = last;
  const test =
    tool.kind === 'native'
      ? tool.test?.(nativeContext(last, 'ignored', planning))
      : testOfFilter({ ...last, tool }, step, placement, planning);
  if (test) noteChanges(step, placement, planning);
  return test;
}

function testOfProcesses(step: Step, count: number, planning: Planning): Expression | undefined {
  const product = emitStep(step, 'unread', planning);
  if (isDeclined(product) || product.code === undefined) return undefined;
  const { shape, code } = product;
  const call = code.kind === 'await' ? code.value : code;
  const isPipeline = call.kind === 'call' && call.callee.kind === 'import' && /pipeline/i.test(call.callee.name);
  if (!isPipeline) return member(shape === 'result' ? member(code, 'status') : code, 'success');
  return member(index(shape === 'result' ? member(code, 'statuses') : code, count - 1), 'success', true);
}

function testOfFilter(
  last: InProcess<Filter>,
  step: Step,
  placement: Placement,
  planning: Planning,
): Expression | undefined {
  const { tool } = last;
  if (tool.test === undefined || readsSeveralFiles(tool)) return undefined;
  const caller = { ...planning.caller, wants: 'output', encoding: 'text', trims: false } as const;
  const earlier = { ...placement, filters: placement.filters.slice(0, -1) };
  const input =
    step.stages.length === 1
      ? emitInput(last, 'ignored', false, planning)
      : emitPipeline({ step, placement: earlier, checking: 'ignored' }, { ...planning, caller });
  return isDeclined(input) || input.shape === 'nothing' ? undefined : tool.test(streamOf(input, false));
}
