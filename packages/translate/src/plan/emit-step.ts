import { arrow, awaited, builtin, call, helper, local, member, optionsArgument, twin } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import { everythingIn } from '../code/walk.ts';
import { decline, isDeclined, type Outcome } from '../outcome.ts';
import { looseOf, stringOf, type SingleArgument } from '../tools/argument.ts';
import { applyFilters } from '../tools/chain.ts';
import { textOf, textStream } from '../tools/stream.ts';
import type { Filter, FilterContext, Stream } from '../tools/tool.ts';
import { noteChanges } from './changes.ts';
import { emitProcesses, raisesFailureOf, type Checking } from './emit-processes.ts';
import { decoded, emitFiles, emitInput, emitNative, nativeContext, type Failure } from './emit-source.ts';
import { writeToStdout } from './environment.ts';
import { deferred, discarded, hasEffect, outputOf, promised, workOf } from './output.ts';
import { place, readsSeveralFiles, type Placement } from './placement.ts';
import type { Planning, Product } from './request.ts';
import type { Step } from './steps.ts';

export function emitStep(step: Step, checking: Checking, planning: Planning): Outcome<Product> {
  const placement = place(step, planning);
  if (isDeclined(placement)) return placement;
  noteChanges(step, placement, planning);
  const last = step.stages.at(-1);
  const endsInProcess = last !== undefined && placement.processes.includes(last);
  const output = endsInProcess ? 'stdout' : (last?.streams.stdout ?? 'stdout');
  const product =
    typeof output === 'object'
      ? emitIntoFile({ step, placement, checking }, output, planning)
      : emitPipeline(
          { step, placement, checking },
          output === 'nowhere' && !endsInProcess ? discarding(planning) : planning,
        );
  if (isDeclined(product)) return product;
  const delivered = endsInProcess
    ? product
    : deliver(product, output === 'nowhere' ? 'ignore' : planning.caller.stdout);
  return verified(delivered, step);
}

/** A boolean that does the step and says whether it succeeded, where there is a plain one. */
export function emitTest(step: Step, planning: Planning): Expression | undefined {
  const placement = place(step, planning);
  if (
    isDeclined(placement) ||
    step.enters ||
    (typeof step.stages.at(-1)?.streams.stdout === 'object' && placement.processes.length === 0)
  )
    return undefined;
  const { source, processes, filters } = placement;
  if (source?.tool.kind === 'native' && step.stages.length === 1) {
    const isShown =
      source.tool.prints !== 'nothing' && source.streams.stdout !== 'nowhere' && planning.caller.stdout === 'inherit';
    return isShown ? undefined : source.tool.test?.(nativeContext(source, 'ignored', planning));
  }
  if (processes.length !== 1 || filters.length > 0) return undefined;
  const product = emitStep(step, 'unread', planning);
  if (isDeclined(product) || product.code === undefined) return undefined;
  const isPipeline = everythingIn(product.code).some(
    (each) => each.kind === 'import' && /^(capturePipeline|pipeline)/.test(each.name),
  );
  if (isPipeline) return undefined;
  return member(product.shape === 'result' ? member(product.code, 'status') : product.code, 'success');
}

interface Work {
  step: Step;
  placement: Placement;
  checking: Checking;
}

function discarding(planning: Planning): Planning {
  const { caller } = planning;
  return caller.wants === 'outcome'
    ? planning
    : { ...planning, caller: { ...caller, wants: 'nothing', encoding: 'text' } };
}

function emitPipeline(work: Work, planning: Planning): Outcome<Product> {
  const { step, placement, checking } = work;
  const { source, processes } = placement;
  const { caller } = planning;
  const own = source?.tool.kind === 'filter' ? { ...source, tool: source.tool } : undefined;
  const later = placement.filters.map(({ tool }) => tool).filter(({ identity }) => !identity);
  const all = [...(own && !own.tool.identity ? [own.tool] : []), ...later];
  const isUnused = caller.wants === 'nothing' && caller.stdout !== 'inherit' && caller.failure !== 'output';
  const isDropped =
    isUnused &&
    !all.at(-1)?.answers &&
    step.stages.every(({ tool, args }) => tool?.kind !== 'filter' || args.every(({ kind }) => kind === 'text'));
  const filters = isDropped && !(own && readsSeveralFiles(own.tool)) ? [] : all;
  const lossless = caller.encoding === 'bytes' || filters.some(({ countsBytes }) => countsBytes);
  const goesOn = source !== undefined && (checking !== 'checked' || !raisesFailureOf(source, step));
  const failure: Failure = goesOn ? 'ignored' : caller.failure === 'any' && step.decisive ? 'any' : 'status';
  const end: FilterContext = { consumer: caller.trims ? 'trimmed' : 'exact', checked: checking === 'checked' };

  if (own && readsSeveralFiles(own.tool) && own.tool.applyToFiles && !own.tool.identity) {
    if (lossless) return decline('several files are read as text, but the result is used as bytes; pass `encoding`');
    const context: FilterContext = later.length === 0 ? end : { consumer: 'exact', checked: false };
    return applyFilters(later, own.tool.applyToFiles(emitFiles(own, failure, planning), context), end);
  }

  let head: Outcome<Product> = { shape: 'nothing', code: undefined };
  if (own) head = emitInput(own, failure, lossless, planning);
  else if (source?.tool.kind === 'native') head = emitNative({ ...source, tool: source.tool }, failure, planning);
  if (processes.length > 0) {
    if (head.shape === 'nothing' && head.code !== undefined)
      return decline(`\`${source?.name}\` prints nothing into its pipe`);
    const input = source ? outputOf(head, 'text') : undefined;
    head = emitProcesses({ step, processes, input, checking, encoding: lossless ? 'bytes' : 'text' }, planning);
  }
  if (isDeclined(head)) return head;
  if (filters.length === 0)
    return head.shape === 'bytes' && caller.encoding === 'text' ? textStream(decoded(head.code, false)) : head;
  if (head.shape === 'nothing' && head.code !== undefined)
    return decline(`\`${source?.name}\` prints nothing into its pipe`);

  // What the later stages print after a failure, or pass on as stderr, is seen only in a whole outcome.
  const failsEarly =
    processes.length > 0 ||
    (!goesOn &&
      (own
        ? own.tool.files.length > 0 || typeof own.streams.stdin === 'object'
        : source?.tool.kind === 'native' && source.tool.canFail));
  const showsFailure =
    processes.length > 0 || later.some(({ printsWhenEmpty }) => printsWhenEmpty) || source?.tool.kind === 'native';
  if (caller.wants !== 'outcome' || !caller.async || !failsEarly || !showsFailure || later.length === 0) {
    const stream = applyFilters(filters, streamOf(head, lossless), end);
    return lossless ? recoded(stream, filters, head, planning) : stream;
  }
  if (lossless) return decline('its bytes are counted, and its output is used even if it fails');
  const first: Product =
    filters.length > later.length
      ? applyFilters(filters.slice(0, 1), streamOf(head, false), { consumer: 'exact', checked: false })
      : head;
  const rest = arrow(['text'], textOf(applyFilters(later, textStream(local('text')), end)));
  return { shape: 'result', code: awaited(helper('filterOutput', promised(workOf(first)), rest)), bare: true };
}

function streamOf(product: Product, lossless: boolean): Stream {
  if (product.shape === 'text' || product.shape === 'lines') return product;
  if (product.shape === 'bytes') return textStream(decoded(product.code, lossless));
  const output = outputOf(product, 'text');
  return textStream(lossless && product.shape === 'result' ? decoded(output, true) : output);
}

/** Text that may carry bytes becomes those bytes, or what plain decoding would have made of them. */
function recoded(stream: Stream, filters: Filter[], head: Product, { caller }: Planning): Product {
  const last = filters.at(-1);
  const isCount = last?.printsWhenEmpty === true && last.countsBytes === true;
  const carriesBytes =
    head.shape === 'bytes' || head.shape === 'result' || filters.some(({ countsBytes }) => countsBytes);
  if (isCount || !carriesBytes) return stream;
  const bytes = helper('toBytes', textOf(stream));
  return caller.encoding === 'bytes' ? { shape: 'bytes', code: bytes } : textStream(decoded(bytes, false));
}

function emitIntoFile(
  work: Work,
  { file, append }: { file: SingleArgument; append: boolean },
  planning: Planning,
): Outcome<Product> {
  const { step, placement, checking } = work;
  const { async, failure } = planning.caller;
  const cwd = step.stages.at(-1)?.scope.cwd;
  const tools = step.stages.map(({ tool }) => tool);
  const isConstant = tools.length === 1 && placement.source?.tool.kind === 'native' && !placement.source.tool.canFail;
  const isHereDocument = tools.length === 1 && isCopyOfText(placement);
  const encoding = isConstant || isHereDocument ? 'text' : 'bytes';
  const caller = {
    ...planning.caller,
    wants: 'output',
    stdout: 'captured',
    encoding,
    trims: false,
    failure: 'status',
  } as const;
  const product = emitPipeline(work, { ...planning, caller });
  if (isDeclined(product)) return product;
  if (product.shape === 'nothing' && product.code !== undefined)
    return decline('the output of a command that prints nothing is redirected');
  const content = outputOf(product, product.shape === 'bytes' ? 'bytes' : 'text');
  const options = optionsArgument({
    cwd,
    append: append || undefined,
    check: checking === 'checked' ? undefined : false,
  });
  if (encoding === 'bytes')
    return { shape: 'nothing', code: twin(async, 'writeOutput', looseOf(file), deferred(content), ...options) };
  if (failure !== 'any' || !step.decisive || cwd !== undefined)
    return { shape: 'nothing', code: twin(async, 'writeText', looseOf(file), content, ...options) };
  const name = append ? 'appendFile' : 'writeFile';
  const write = call(
    async ? builtin('node:fs/promises', name) : builtin('node:fs', `${name}Sync`),
    stringOf(file),
    content,
  );
  return { shape: 'nothing', code: async ? awaited(write) : write };
}

function isCopyOfText({ source }: Placement): boolean {
  const tool: Filter | undefined = source?.tool.kind === 'filter' ? source.tool : undefined;
  const stdin = source?.streams.stdin;
  return tool?.identity === true && tool.files.length === 0 && typeof stdin === 'object' && 'text' in stdin;
}

/** Sends in-process output where the call's stdout goes. */
function deliver(product: Product, stdout: 'captured' | 'inherit' | 'ignore'): Outcome<Product> {
  if (stdout === 'captured' || product.shape === 'nothing') return product;
  if (stdout === 'inherit')
    return {
      shape: 'nothing',
      code: writeToStdout(product.shape === 'bytes' ? product.code : outputOf(product, 'text')),
    };
  return { shape: 'nothing', code: hasEffect(product.code) ? discarded(product.code) : undefined };
}

/** Declines code that lost the check of a `cd`, or in which a substitution would not run exactly once. */
function verified(product: Outcome<Product>, { enters, stages }: Step): Outcome<Product> {
  if (isDeclined(product)) return product;
  const all = everythingIn(product.code ?? []);
  if (enters && !all.includes(enters))
    return decline(`\`${stages[0]?.name}\` does not use the folder of the \`cd\` before it`);
  return product;
}
