import { arrow, optionsArgument, twin } from '../../code/build.ts';
import { hasEffect, obstacleOfCode } from '../../code/simplify/index.ts';
import { awaits, everythingIn } from '../../code/walk.ts';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import { looseOf, type SingleArgument } from '../../tools/argument.ts';
import { writeFile } from '../../tools/file-content.ts';
import type { Filter } from '../../tools/tool.ts';
import { noteChanges } from '../changes.ts';
import { emitPipeline, type Work } from './pipeline.ts';
import { nativeContext } from './source.ts';
import { writeTo } from '../read/environment.ts';
import { discarded, outputOf } from './output.ts';
import { place, type Placement } from '../choose/placement.ts';
import { type Planning, type Product, withCaller } from '../request.ts';
import type { Stage } from '../read/stage.ts';
import type { Checking, Step } from '../steps.ts';

/** A pipeline, with its output sent where it belongs. */
export function emitStep(step: Step, checking: Checking, planning: Planning): Outcome<Product> {
  const placement = place(step, checking, planning);
  if (isDeclined(placement)) return placement;
  const product = emitDelivered({ step, placement, checking }, planning);
  if (isDeclined(product)) return product;
  const inProcess = step.stages.filter((stage) => !placement.processes.includes(stage));
  const mayStay = inProcess.some(({ builtin }) => builtin === undefined);
  const obstacle = mayStay && product.code ? obstacleOfCode(product.code, planning.caller) : undefined;
  const asProcesses = obstacle && emitStep(step, checking, withCaller(planning, { needsProcess: obstacle }));
  if (asProcesses) return asProcesses;
  noteChanges(step, placement, checking, planning);
  if (!step.enters || everythingIn(product.code ?? []).includes(step.enters.folder)) return product;
  return decline(`\`${step.stages[0]?.name}\` does not use the folder of the \`cd\` before it`);
}

function emitDelivered(work: Work, planning: Planning): Outcome<Product> {
  const last = work.step.stages.at(-1);
  if (last === undefined || work.placement.processes.includes(last)) return emitPipeline(work, planning);
  const output = last.streams.stdout;
  if (typeof output === 'object') return emitIntoFile(work, last, output, planning);
  const product = emitPipeline(work, output === 'nowhere' ? withCaller(planning, { wants: 'nothing' }) : planning);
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

function emitIntoFile(
  work: Work,
  last: Stage,
  { file, append }: { file: SingleArgument; append: boolean },
  planning: Planning,
): Outcome<Product> {
  const { step, placement, checking } = work;
  const { async, failure } = planning.caller;
  const tools = step.stages.map(({ tool }) => tool);
  const isConstant = tools.length === 1 && placement.source?.tool.kind === 'native' && !placement.source.tool.canFail;
  const isHereDocument = tools.length === 1 && isCopyOfText(placement);
  const encoding = isConstant || isHereDocument ? 'text' : 'bytes';
  const printing = { wants: 'output', stdout: 'captured', encoding, trims: false, failure: 'status' } as const;
  const product = emitPipeline(work, withCaller(planning, printing));
  if (isDeclined(product)) return product;
  if (product.shape === 'nothing' && product.code !== undefined)
    return decline('the output of a command that prints nothing is redirected');
  const content = outputOf(product, product.shape === 'bytes' ? 'bytes' : 'text');
  const isRaised = checking === 'checked' || (checking === 'unread' && encoding === 'text');
  if (isRaised && checking !== 'checked')
    planning.changes.push({ tier: 'corrective', text: 'If a file cannot be written, the call now fails.' });
  if (encoding === 'text') {
    const context = nativeContext(last, !isRaised ? 'ignored' : failure === 'any' ? 'any' : 'status', planning);
    return { shape: 'nothing', code: writeFile(file, content, append, context) };
  }
  const options = optionsArgument({
    cwd: last.scope.cwd,
    append: append || undefined,
    check: isRaised ? undefined : false,
  });
  const produce = arrow([], content.kind === 'await' && !awaits(content.value) ? content.value : content);
  return { shape: 'nothing', code: twin(async, 'writeOutput', looseOf(file), produce, ...options) };
}

function isCopyOfText({ source }: Placement): boolean {
  const tool: Filter | undefined = source?.tool.kind === 'filter' ? source.tool : undefined;
  const stdin = source?.streams.stdin;
  return tool?.identity === true && tool.files.length === 0 && typeof stdin === 'object' && 'text' in stdin;
}
