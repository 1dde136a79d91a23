import { method } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { parseOptions, untranslated } from '../options.ts';
import type { Tool } from '../tool.ts';
import { filterOf, isStandardInput } from './shared/filter.ts';
import { charactersOf, LINE } from './shared/line-code.ts';
import { keepingEnding, mapping } from './shared/steps.ts';

const OPTIONS = untranslated('-0 --zero', '-h --help', '-V --version');

const REVERSING = mapping(method(method(charactersOf(LINE), 'reverse'), 'join', ''));

export const rev: Tool = {
  names: ['rev'],
  options: OPTIONS,
  summary: '`.map()` that reverses the characters of each line.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS);
    if (isDeclined(options)) return options;
    if (options.operands.some(isStandardInput)) return decline('`rev` takes `-` for the name of a file');
    return filterOf('rev', options.operands, {
      ending: 'kept',
      apply: (input, context) => keepingEnding([REVERSING], input, context),
    });
  },
};
