import { helper } from '../../code/build.ts';
import { decline, type Declined, isDeclined, type Outcome } from '../../outcome.ts';
import { applyFilters } from '../../tools/chain.ts';
import { textOf, textStream } from '../../tools/stream.ts';
import type { Filter, FilterContext, Stream } from '../../tools/tool.ts';
import { emitProcesses } from './processes.ts';
import { decoded, emitFiles, emitInput, emitNative, type Failure } from './source.ts';
import { outputOf } from './output.ts';
import { readsSeveralFiles } from '../choose/obstacles.ts';
import type { Placement } from '../choose/placement.ts';
import type { Planning, Product } from '../request.ts';
import { verdictOn } from '../choose/statuses.ts';
import type { Checking, Step } from '../steps.ts';

export interface Work {
  step: Step;
  placement: Placement;
  checking: Checking;
}

/** What the last stage prints: the source, through the processes, through the filters. */
export function emitPipeline(work: Work, planning: Planning): Outcome<Product> {
  const { step, placement, checking } = work;
  const { source } = placement;
  const { caller } = planning;
  const own = source?.tool.kind === 'filter' ? { ...source, tool: source.tool } : undefined;
  const later = placement.filters.map(({ tool }) => tool).filter(({ identity }) => !identity);
  const all = [...(own && !own.tool.identity ? [own.tool] : []), ...later];
  const filters = areIdle(all, step, planning) && !(own && readsSeveralFiles(own.tool)) ? [] : all;
  const lossless =
    (caller.encoding === 'bytes' && caller.wants === 'output') || filters.some(({ countsBytes }) => countsBytes);
  const goesOn = source !== undefined && !('answers' in verdictOn(source, step, checking, planning));
  const failure: Failure = goesOn ? 'ignored' : caller.failure === 'any' ? 'any' : 'status';
  // A `cat` at the end has no code, but it is its status that counts.
  const checked = checking === 'checked' && !placement.filters.at(-1)?.tool.identity;
  const end: FilterContext = { consumer: caller.trims ? 'trimmed' : 'exact', checked, node: caller.node };

  if (own && readsSeveralFiles(own.tool) && own.tool.applyToFiles && !own.tool.identity) {
    if (lossless) return decline('several files are read as text, but the result is used as bytes; pass `encoding`');
    const context: FilterContext = later.length === 0 ? end : { ...end, consumer: 'exact', checked: false };
    return applyFilters(later, own.tool.applyToFiles(emitFiles(own, failure, planning), context), end);
  }

  const head = emitHead(work, failure, lossless, planning);
  if (isDeclined(head)) return head;
  if (filters.length === 0)
    return head.shape === 'bytes' && caller.encoding === 'text' ? textStream(decoded(head.code, false)) : head;
  if (head.shape === 'nothing' && head.code !== undefined) return printsNothing(placement);

  const stream = applyFilters(filters, streamOf(head, lossless), end);
  return lossless ? recoded(stream, filters, head, planning) : stream;
}

/** Whether nothing depends on the filters: not their output, their status or their arguments. */
function areIdle(filters: Filter[], { stages }: Step, { caller }: Planning): boolean {
  const isUnused = caller.wants === 'nothing' && caller.stdout !== 'inherit' && caller.failure !== 'output';
  const isConstant = stages.every(
    ({ tool, args }) => tool?.kind !== 'filter' || args.every(({ kind }) => kind === 'text'),
  );
  return isUnused && isConstant && !filters.at(-1)?.answers;
}

/** What the filters are given. */
function emitHead(
  { step, placement, checking }: Work,
  failure: Failure,
  lossless: boolean,
  planning: Planning,
): Outcome<Product> {
  const { source, processes } = placement;
  let head: Product = { shape: 'nothing', code: undefined };
  if (source?.tool.kind === 'filter')
    head = emitInput({ ...source, tool: source.tool }, failure, lossless || processes.length > 0, planning);
  else if (source?.tool.kind === 'native') head = emitNative({ ...source, tool: source.tool }, failure, planning);
  if (processes.length === 0) return head;
  if (head.shape === 'nothing' && head.code !== undefined) return printsNothing(placement);
  const input = source && (head.shape === 'bytes' ? head.code : outputOf(head, 'text'));
  const { caller } = planning;
  // The output in an error has the type that the options ask for.
  const encoding = lossless || (caller.failure === 'output' && caller.encoding === 'bytes') ? 'bytes' : 'text';
  return emitProcesses({ step, processes, input, checking, encoding }, planning);
}

function printsNothing({ source }: Placement): Declined {
  return decline(`\`${source?.name}\` prints nothing into its pipe`);
}

export function streamOf(product: Product, lossless: boolean): Stream {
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
