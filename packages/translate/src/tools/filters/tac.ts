import { helper, method } from '../../code/build.ts';
import { isDeclined } from '../../outcome.ts';
import { parseOptions, untranslated } from '../options.ts';
import { isEnded, linesOf, linesStream, textStream } from '../stream.ts';
import type { Tool } from '../tool.ts';
import { filterOf, STANDARD_OPTIONS } from './shared/filter.ts';

const OPTIONS = { ...untranslated('-b --before', '-r --regex', '-s --separator='), ...STANDARD_OPTIONS };

export const tac: Tool = {
  names: ['tac'],
  options: OPTIONS,
  summary: '`.reverse()`, or `reverseLines` where the last line may have no newline.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS);
    if (isDeclined(options)) return options;
    return filterOf('tac', options.operands, {
      reads: 'all',
      ending: 'seen',
      apply: (input) =>
        isEnded(input)
          ? linesStream(method(linesOf(input), 'reverse'))
          : textStream(helper('reverseLines', input.code)),
    });
  },
};
