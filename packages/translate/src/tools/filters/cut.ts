import { array, binary, conditional, helper, index, literal, method, type Operand } from '../../code/build.ts';
import { orEmpty } from '../../code/simplify/match.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../../outcome.ts';
import { option, parseOptions, textsOf, untranslated } from '../options.ts';
import { linesOf, linesStream } from '../stream.ts';
import type { Tool } from '../tool.ts';
import { filterOf, STANDARD_OPTIONS, type Traits } from './shared/filter.ts';
import { LINE, sliceCharacters } from './shared/line-code.ts';
import { keeping, mapping, onLines, type Step } from './shared/steps.ts';

const OPTIONS = {
  fields: option('-f --fields=', 'these fields'),
  characters: option('-c --characters=', 'these characters'),
  bytes: option('-b --bytes=', 'these bytes'),
  delimiter: option('-d --delimiter=', 'the character between fields'),
  onlyDelimited: option('-s --only-delimited', 'drop lines with no delimiter'),
  complement: option('--complement', 'all but these'),
  ...untranslated('-n', '--output-delimiter=', '-z --zero-terminated', '-w'),
  ...STANDARD_OPTIONS,
};

/** Counted from 1, with both ends included. */
type Range = [from: number, to: number];

export const cut: Tool = {
  names: ['cut'],
  options: OPTIONS,
  summary:
    '`.map()` with `split` or `slice`, or with `cutFields` for several ranges. A line with no delimiter is kept whole.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS);
    if (isDeclined(options)) return options;
    const lists = textsOf('cut', [
      ...options.values('fields'),
      ...options.values('characters'),
      ...options.values('bytes'),
    ]);
    if (isDeclined(lists)) return lists;
    const delimiters = textsOf('cut', options.values('delimiter'));
    if (isDeclined(delimiters)) return delimiters;
    if (lists.length !== 1) return decline('`cut` needs exactly one list of fields, characters or bytes');
    const listed = readRanges(lists.join());
    if (isDeclined(listed)) return listed;
    const ranges = options.has('complement') ? gapsOf(listed) : gapsOf(gapsOf(listed));
    if (ranges.length === 0) return decline('`cut` is asked to keep nothing');

    if (!options.has('fields')) {
      if (delimiters.length > 0 || options.has('onlyDelimited'))
        return decline('`cut` takes `-d` and `-s` only with `-f`');
      const pieces = ranges.map(([from, to]) =>
        (options.has('bytes') ? sliceBytes : sliceCharacters)(LINE, from - 1, to),
      );
      const step = mapping(pieces.reduce((all, piece) => binary(all, '+', piece)));
      return filterOf('cut', options.operands, { ...traitsOf([step]), countsBytes: options.has('bytes') });
    }
    if (!delimiters.every((each) => /^[\t\r -~]$/.test(each)))
      return decline('`cut -d` is translated only with one plain character');
    const delimiter = delimiters.at(-1) ?? '\t';
    const steps = [mapping(fieldsOf(ranges, delimiter, options.has('onlyDelimited')))];
    if (options.has('onlyDelimited')) steps.unshift(keeping(method(LINE, 'includes', delimiter)));
    const keepsFirstWord = delimiter === ' ' && String(ranges) === '1,1';
    return filterOf('cut', options.operands, { ...traitsOf(steps), keepsFirstWord });
  },
};

/** A line with no delimiter is kept whole, as it is anyway by a range that starts at the first field. */
function fieldsOf(ranges: readonly Range[], delimiter: string, isDelimited: boolean): Expression {
  const [range, ...others] = ranges;
  if (!range || others.length > 0) return helper('cutFields', LINE, delimiter, ...ranges.flatMap(rangeCode));
  const [from, to] = range;
  if (from === 2 && to === Infinity) return method(LINE, 'slice', binary(method(LINE, 'indexOf', delimiter), '+', 1));
  const all = method(LINE, 'split', delimiter);
  const bounds = to === Infinity ? [from - 1] : [from - 1, to];
  const wanted =
    from === to ? orEmpty(index(all, from - 1)) : method(method(all, 'slice', ...bounds), 'join', delimiter);
  return from === 1 || isDelimited ? wanted : conditional(method(LINE, 'includes', delimiter), wanted, LINE);
}

function traitsOf(steps: readonly Step[]): Traits {
  return { apply: (input) => linesStream(onLines(steps, linesOf(input))) };
}

function readRanges(list: string): Outcome<Range[]> {
  return mapAll(list.split(','), (item): Outcome<Range> => {
    const [whole, low = '', dash = '', high = ''] = /^(\d{0,9})(?:(-)(\d{0,9}))?$/.exec(item) ?? [];
    const [from, to] = [Number(low || 1), dash ? Number(high || Infinity) : Number(low)];
    const isValid = whole !== undefined && low + high !== '' && from >= 1 && from <= to;
    return isValid ? [from, to] : decline(`\`${list}\` is not a list that \`cut\` takes`);
  });
}

/** The positions that are in none of the ranges, in order. */
function gapsOf(ranges: readonly Range[]): Range[] {
  const gaps: Range[] = [];
  let next = 1;
  for (const [from, to] of ranges.toSorted((one, other) => one[0] - other[0])) {
    if (from > next) gaps.push([next, from - 1]);
    next = Math.max(next, to + 1);
  }
  return next === Infinity ? gaps : [...gaps, [next, Infinity]];
}

function rangeCode([from, to]: Range): Operand[] {
  if (to - from > 1) return [array([from, to])];
  return from === to ? [from] : [from, to];
}

function sliceBytes(text: Expression, start: number, end: number): Expression {
  return helper(
    'fromBytes',
    method(helper('toBytes', text), 'subarray', start, ...(end === Infinity ? [] : [literal(end)])),
  );
}
