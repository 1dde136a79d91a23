import { binary, helper, index, member, not } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import type { Filter } from '../../tools/tool.ts';
import { noteChanges } from '../changes.ts';
import { emitPipeline, streamOf } from './pipeline.ts';
import { emitStatusCall } from './processes.ts';
import { emitOnRuntime } from './runtime-call.ts';
import { emitInput, nativeContext } from './source.ts';
import { emitStep } from './step.ts';
import { readsSeveralFiles } from '../choose/obstacles.ts';
import { type InProcess, place, type Placement } from '../choose/placement.ts';
import { type Planning, type Product, withCaller } from '../request.ts';
import { type Checking, type Entry, isSilent, type Step } from '../steps.ts';

/** Entries joined by `&&` and `||` as one boolean, where each has a test. Captured output is lost. */
export function emitCondition(
  entries: readonly Entry[],
  planning: Planning,
  inProcessOnly = false,
): Expression | undefined {
  let condition: Expression | undefined;
  for (const entry of entries) {
    const test =
      entry.kind === 'step' ? emitTest(entry, withCaller(planning, { wants: 'nothing' }), inProcessOnly) : undefined;
    if (test === undefined) return undefined;
    condition = condition === undefined || entry.after === 'start' ? test : binary(condition, entry.after, test);
  }
  return condition;
}

/** `! command`. */
export function emitNegated(step: Step, checking: Checking, planning: Planning): Outcome<Product> {
  if (checking !== 'checked') return emitStep(step, checking, planning);
  const { wants, failure } = planning.caller;
  const isSeen = failure === 'output' || (wants !== 'nothing' && !isSilent(step));
  const test = isSeen ? undefined : emitCondition([step], planning);
  return test
    ? { shape: 'nothing', code: helper('failUnless', test) }
    : decline('`!` is translated only where no more than the status of the command is used');
}

/** A boolean that does the step and says whether it succeeded, where there is a plain one. */
function emitTest(step: Step, planning: Planning, inProcessOnly: boolean): Expression | undefined {
  const placement = place(step, 'ignored', planning);
  if (isDeclined(placement) || step.enters?.checksItself || (step.pipefail && step.stages.length > 1)) return undefined;
  const { source, processes, filters } = placement;
  if (inProcessOnly && processes.length > 0) return undefined;
  const last = filters.at(-1) ?? (processes.length === 0 ? source : undefined);
  const test = last ? testInProcess(last, step, placement, planning) : testOfProcesses(step, placement, planning);
  if (test === undefined) return undefined;
  noteChanges(step, placement, 'ignored', planning);
  return step.negated ? not(test) : test;
}

function testInProcess(
  last: NonNullable<Placement['source']>,
  step: Step,
  placement: Placement,
  planning: Planning,
): Expression | undefined {
  if (typeof last.streams.stdout === 'object' || (planning.caller.stdout === 'inherit' && !isSilent(step)))
    return undefined;
  const { tool } = last;
  if (tool.kind === 'native') return tool.test?.(nativeContext(last, 'ignored', planning));
  return testOfFilter({ ...last, tool }, step, placement, planning);
}

function testOfProcesses(step: Step, { source, processes }: Placement, planning: Planning): Expression | undefined {
  const [only, ...others] = processes;
  if (only === undefined || source) return undefined;
  const plain = others.length === 0 ? emitStatusCall(only, undefined, planning) : undefined;
  if (plain) return binary(member(plain, 'status'), '===', 0);
  const product = emitOnRuntime({ step, processes, input: undefined, checking: 'ignored', encoding: 'text' }, planning);
  if (isDeclined(product) || product.code === undefined) return undefined;
  const { shape, code } = product;
  const called = code.kind === 'await' ? code.value : code;
  const isPipeline = called.kind === 'call' && called.args[0]?.kind === 'array';
  if (!isPipeline) return member(shape === 'result' ? member(code, 'status') : code, 'success');
  return member(index(shape === 'result' ? member(code, 'statuses') : code, others.length), 'success', true);
}

function testOfFilter(
  last: InProcess<Filter>,
  step: Step,
  placement: Placement,
  planning: Planning,
): Expression | undefined {
  const { tool } = last;
  if (tool.test === undefined || readsSeveralFiles(tool)) return undefined;
  const earlier = { ...placement, filters: placement.filters.slice(0, -1) };
  const reading = withCaller(planning, { wants: 'output', encoding: 'text', trims: false });
  const input =
    step.stages.length === 1
      ? emitInput(last, 'ignored', false, planning)
      : emitPipeline({ step, placement: earlier, checking: 'ignored' }, reading);
  return isDeclined(input) || input.shape === 'nothing' ? undefined : tool.test(streamOf(input, false));
}
