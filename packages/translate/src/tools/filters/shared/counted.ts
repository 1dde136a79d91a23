import { CommandError, headEnd, tailStart } from '@debash/runtime';
import { helper, literal, method, type Operand } from '../../../code/build.ts';
import { decline, isDeclined, type Outcome } from '../../../outcome.ts';
import { dropLeading, leadingText, looseOf, soleValue, textArgument, type SingleArgument } from '../../argument.ts';
import { parseOptions, type OptionTable } from '../../options.ts';
import { bytesOf, textStream } from '../../stream.ts';
import type { Argument, Filter, Invocation } from '../../tool.ts';
import { filterOf, isStandardInput, type Traits } from './filter.ts';
import { uses } from './line-code.ts';
import { keepingEnding } from './steps.ts';

/** What tells `head` from `tail`. `bound` turns a count into one end of a slice, and `helper` is its name. */
const SIDES = {
  head: { end: 'first', reads: 'early', bound: headEnd, helper: 'headEnd', before: [0] },
  tail: { end: 'last', reads: 'all', bound: tailStart, helper: 'tailStart', before: [] },
} as const;

type Side = keyof typeof SIDES;

/** Translates `head` or `tail`, which take the same counts. */
export function translateCounted(
  side: Side,
  { args }: Invocation,
  table: OptionTable<'lines' | 'bytes' | 'quiet'>,
): Outcome<Filter> {
  const options = parseOptions({ name: side, args: respelt(side, args) }, table);
  if (isDeclined(options)) return options;
  const { operands, given } = options;
  if (operands.some((operand) => leadingText(operand).startsWith('+'))) {
    return decline(`what \`${side} +N\` means depends on the system; write \`-n +N\``);
  }
  const counts = given.filter(({ name }) => name !== 'quiet');
  if (counts.length > 1) return decline(`\`${side}\` is given more than one count`);
  const count = counts[0]?.value ?? textArgument('10');
  const bound = boundOf(side, count);
  if (isDeclined(bound)) return bound;
  if (side === 'tail' && bound === Infinity && !operands.every(isStandardInput))
    return decline('`tail` with a count of 0 does not open its file');
  const bounds = [...SIDES[side].before, bound];
  const traits = options.has('bytes') ? ofBytes(bounds) : ofLines(side, count, bounds);
  if (options.has('bytes') && !operands.every(isStandardInput))
    return decline(`\`${side} -c\` reads only a part of its file`);
  // These two print as they read, to the very end.
  const streams = leadingText(count).startsWith(side === 'head' ? '-' : '+');
  const reads = streams ? 'streaming' : SIDES[side].reads;
  return filterOf(side, operands, { ...traits, reads, canFail: count.kind === 'value' });
}

/** Spells a leading `-5` as `-n 5`. */
function respelt(side: Side, args: readonly Argument[]): readonly Argument[] {
  const [first, ...rest] = args;
  if (first === undefined || first.kind === 'list') return args;
  const isCount =
    first.kind === 'text' ? /^-\d+$/.test(first.text) : leadingText(first) === '-' && first.parts.length === 2;
  // `tail` refuses this spelling if more than one word follows.
  const isAllowed = side === 'head' || (rest.length <= 1 && !rest.some((word) => /^-./.test(leadingText(word))));
  return isCount && isAllowed ? [textArgument('-n'), dropLeading(first, 1), ...rest] : args;
}

function boundOf(side: Side, count: SingleArgument): Outcome<Operand> {
  if (count.kind === 'value') return helper(SIDES[side].helper, countOf(count));
  try {
    return SIDES[side].bound(count.text);
  } catch (error) {
    if (error instanceof CommandError) return decline(`\`${count.text}\` is not a count that \`${side}\` takes`);
    throw error;
  }
}

function countOf(count: SingleArgument): Operand {
  const sole = count.kind === 'value' ? soleValue(count) : undefined;
  return sole?.type === 'number' ? sole.code : looseOf(count);
}

function ofLines(side: Side, count: SingleArgument, bounds: readonly Operand[]): Traits {
  const exact = count.kind === 'text' && /^\d+$/.test(count.text) ? literal(Number(count.text)) : undefined;
  const limit = count.kind === 'value' && leadingText(count) === '' ? helper('lineLimit', countOf(count)) : exact;
  return {
    ending: 'kept',
    window: limit && { end: SIDES[side].end, count: limit },
    // A file that is read through an exact window has nothing more to drop.
    apply: (input, context) =>
      exact && uses(input.code, exact) ? input : keepingEnding([{ method: 'slice', args: bounds }], input, context),
  };
}

function ofBytes(bounds: readonly Operand[]): Traits {
  return {
    ending: 'seen',
    countsBytes: true,
    apply: (input) => textStream(helper('fromBytes', method(bytesOf(input), 'subarray', ...bounds))),
  };
}
