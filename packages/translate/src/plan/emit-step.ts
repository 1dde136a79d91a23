import { awaited, builtin, call, optionsArgument, twin } from '../code/build.ts';
import { everythingIn } from '../code/walk.ts';
import { decline, isDeclined, type Outcome } from '../outcome.ts';
import { looseOf, stringOf, type SingleArgument } from '../tools/argument.ts';
import type { Filter } from '../tools/tool.ts';
import { noteChanges } from './changes.ts';
import { emitPipeline, type Work } from './emit-pipeline.ts';
import type { Checking } from './emit-processes.ts';
import { writeTo } from './environment.ts';
import { deferred, discarded, hasEffect, outputOf } from './output.ts';
import { place, type Placement } from './placement.ts';
import type { Planning, Product } from './request.ts';
import type { Step } from './steps.ts';

/** A pipeline, with its output sent where it belongs. */
export function emitStep(step: Step, checking: Checking, planning: Planning): Outcome<Product> {
  const placement = place(step, planning);
  if (isDeclined(placement)) return placement;
  noteChanges(step, placement, planning);
  const product = emitDelivered({ step, placement, checking }, planning);
  if (isDeclined(product) || !step.enters || everythingIn(product.code ?? []).includes(step.enters)) return product;
  return decline(`\`${step.stages[0]?.name}\` does not use the folder of the \`cd\` before it`);
}

function emitDelivered(work: Work, planning: Planning): Outcome<Product> {
  const last = work.step.stages.at(-1);
  if (last === undefined || work.placement.processes.includes(last)) return emitPipeline(work, planning);
  const output = last.streams.stdout;
  if (typeof output === 'object') return emitIntoFile(work, output, planning);
  const product = emitPipeline(work, output === 'nowhere' ? discarding(planning) : planning);
  if (isDeclined(product) || product.shape === 'nothing') return product;

  const stream = output === 'nowhere' ? 'ignore' : planning.caller[output];
  if (stream === 'captured') return product;
  if (output === 'nowhere' || stream === 'ignore')
    return { shape: 'nothing', code: hasEffect(product.code) ? discarded(product.code) : undefined };
  return {
    shape: 'nothing',
    code: writeTo(output, product.shape === 'bytes' ? product.code : outputOf(product, 'text')),
  };
}

function discarding(planning: Planning): Planning {
  const { caller } = planning;
  return caller.wants === 'outcome'
    ? planning
    : { ...planning, caller: { ...caller, wants: 'nothing', encoding: 'text' } };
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
