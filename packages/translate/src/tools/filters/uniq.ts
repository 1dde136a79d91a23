import { arrow, binary, helper, index, local, method, regex, template } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import { leadingText } from '../argument.ts';
import { option, parseOptions, untranslated, type ParsedOptions } from '../options.ts';
import { linesOf, linesStream } from '../stream.ts';
import type { Tool } from '../tool.ts';
import { DIGIT_OPTIONS, filterOf, readCounts, STANDARD_OPTIONS } from './shared/filter.ts';
import { ALL, INDEX, LINE, padded, perLine, sliceCharacters } from './shared/line-code.ts';

const OPTIONS = {
  count: option('-c --count', 'put the number of repeats first'),
  repeated: option('-d --repeated', 'only lines that repeat'),
  allRepeated: option('-D', 'every one of those lines'),
  unique: option('-u --unique', 'only lines that do not'),
  ignoreCase: option('-i --ignore-case', 'take a to z as A to Z'),
  skipFields: option('-f --skip-fields=', 'do not compare the first N fields'),
  skipCharacters: option('-s --skip-chars=', 'do not compare the first N characters'),
  width: option('-w --check-chars=', 'compare N characters at most'),
  ...untranslated('--all-repeated[=]', '--group[=]', '-z --zero-terminated'),
  ...DIGIT_OPTIONS,
  ...STANDARD_OPTIONS,
};

type Options = ParsedOptions<keyof typeof OPTIONS>;

const COUNT = local('count');
const DIFFERS_FROM_PREVIOUS = perLine(binary(LINE, '!==', index(ALL, binary(INDEX, '-', 1))));

export const uniq: Tool = {
  names: ['uniq'],
  options: OPTIONS,
  summary:
    '`.filter()` that drops a line equal to the one before, or with options `groupRepeats`. After `sort` it is a `Set`. ' +
    'With an output file it stays a process.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS);
    if (isDeclined(options)) return options;
    const { operands, given } = options;
    if (operands.length > 1 || operands[0]?.kind === 'list') return decline('`uniq` writes to its second file');
    if (operands.some((operand) => leadingText(operand).startsWith('+'))) return decline('`uniq +N` is not translated');
    if (options.has('allRepeated') && (options.has('count') || options.has('unique'))) {
      return decline('`uniq -D` is not translated together with `-c` or `-u`');
    }
    const key = keyOf(options);
    if (isDeclined(key)) return key;
    const dropsRepeats = given.length === 0;
    return filterOf('uniq', operands, {
      dropsRepeats,
      apply: (input) =>
        linesStream(
          dropsRepeats
            ? method(linesOf(input), 'filter', DIFFERS_FROM_PREVIOUS)
            : fromRepeats(linesOf(input), key, options),
        ),
    });
  },
};

/** The part of a line that is compared. */
function keyOf(options: Options): Outcome<Expression> {
  const counts = readCounts('uniq', options, ['skipFields', 'skipCharacters', 'width']);
  if (isDeclined(counts)) return counts;
  const [fields = 0, skipped = 0, width = Infinity] = counts;
  const rest = fields === 0 ? LINE : method(LINE, 'replace', regex(`^(?:[ \\t]*[^ \\t]*){0,${fields}}`), '');
  const key = sliceCharacters(rest, skipped, skipped + width);
  return options.has('ignoreCase') ? helper('upperAscii', key) : key;
}

function fromRepeats(lines: Expression, key: Expression, options: Options): Expression {
  let repeats = helper('groupRepeats', lines, ...(key === LINE ? [] : [perLine(key)]));
  const keep = (test: Expression) => (repeats = method(repeats, 'filter', arrow([{ keys: ['count'] }], test)));
  if (options.has('repeated') || options.has('allRepeated')) keep(binary(COUNT, '>', 1));
  if (options.has('unique')) keep(binary(COUNT, '===', 1));
  if (options.has('allRepeated')) return method(repeats, 'flatMap', arrow([{ keys: ['members'] }], local('members')));
  if (!options.has('count')) return method(repeats, 'map', arrow([{ keys: ['line'] }], LINE));
  return method(repeats, 'map', arrow([{ keys: ['count', 'line'] }], template(padded(COUNT, 7), ' ', LINE)));
}
