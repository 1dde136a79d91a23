import { array, arrow, helper, local, member, method } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { stringOf } from '../argument.ts';
import { option, parseOptions, untranslated } from '../options.ts';
import { bytesOf, linesStream, textOf, textStream } from '../stream.ts';
import type { Filter, Stream, Tool } from '../tool.ts';
import { filterOf, STANDARD_OPTIONS } from './shared/filter.ts';
import { charactersOf, oneLine, padded } from './shared/line-code.ts';

const OPTIONS = {
  lines: option('-l --lines', 'count newlines'),
  words: option('-w --words', 'count words'),
  characters: option('-m --chars', 'count characters'),
  bytes: option('-c --bytes', 'count bytes'),
  ...untranslated('-L --max-line-length', '--files0-from=', '--total=', '--debug', '--libxo='),
  ...STANDARD_OPTIONS,
};

/** In the order in which they are printed. */
const COUNTS = ['lines', 'words', 'characters', 'bytes'] as const;

const COUNTERS: Record<(typeof COUNTS)[number], (input: Stream) => Expression> = {
  lines: (input) => (input.shape === 'lines' ? member(input.code, 'length') : helper('countNewlines', input.code)),
  words: (input) => helper('countWords', textOf(input)),
  characters: (input) => member(charactersOf(textOf(input)), 'length'),
  bytes: (input) => member(bytesOf(input), 'length'),
};

/** The width of each of several counts, when the input is a pipe. */
const WIDTH = 7;

export const wc: Tool = {
  names: ['wc'],
  options: OPTIONS,
  summary:
    '`.length` of the lines, characters or bytes, laid out as GNU `wc` does it. Several files, and several counts of ' +
    'a file, stay a process.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS);
    if (isDeclined(options)) return options;
    const asked = COUNTS.filter((count) => options.has(count));
    const counts = asked.length > 0 ? asked : (['lines', 'words', 'bytes'] as const);
    const [file] = options.operands;
    const [only] = counts.length === 1 ? counts : [];
    if (file && !only) return decline('`wc` pads several counts to suit the size of the file');
    const name = file && file.kind !== 'list' ? [' ', stringOf(file)] : [];
    const filter = filterOf('wc', options.operands, {
      reads: 'all',
      ending: only === 'words' ? 'ignored' : 'seen',
      printsWhenEmpty: true,
      countsBytes: counts.includes('bytes'),
      seesFileSize: !only,
      apply: (input) => (only ? oneLine(COUNTERS[only](input), ...name) : severalCounts(counts, input)),
    });
    if (isDeclined(filter) || !only) return filter;
    const bare: Filter = { ...filter, apply: (input) => oneLine(COUNTERS[only](input)) };
    // `wc -l | tr -d ' '` strips a padding that only BSD's `wc` prints, and `wc -l FILE | awk '{ print $1 }'` the name.
    const leavesCount = (next: Filter) =>
      file ? next.keepsFirstWord && file.kind !== 'list' && options.operands.length === 1 : next.keepsNumbers;
    return { ...filter, fuse: (next) => (leavesCount(next) ? bare : undefined) };
  },
};

function severalCounts(counts: readonly (typeof COUNTS)[number][], input: Stream): Stream {
  const columns = counts.map((count) => padded(COUNTERS[count](textStream(local('text'))), WIDTH));
  return linesStream(method(array([textOf(input)]), 'map', arrow(['text'], method(array(columns), 'join', ' '))));
}
