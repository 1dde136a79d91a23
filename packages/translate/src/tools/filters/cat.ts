import { template } from '../../code/build.ts';
import { isDeclined } from '../../outcome.ts';
import { option, parseOptions, untranslated } from '../options.ts';
import type { Tool } from '../tool.ts';
import { filterOf, STANDARD_OPTIONS } from './shared/filter.ts';
import { LINE, LINE_NUMBER, padded } from './shared/line-code.ts';
import { keepingEnding, mapping } from './shared/steps.ts';

const OPTIONS = {
  number: option('-n --number', 'number the lines'),
  unbuffered: option('-u', 'no effect'),
  ...untranslated('-A --show-all', '-b --number-nonblank', '-e', '-E --show-ends', '-s --squeeze-blank', '-t'),
  ...untranslated('-T --show-tabs', '-v --show-nonprinting', '-l'),
  ...STANDARD_OPTIONS,
};

const NUMBERING = mapping(template(padded(LINE_NUMBER, 6), '\t', LINE));

export const cat: Tool = {
  names: ['cat'],
  options: OPTIONS,
  summary: 'Reads its files, and in the middle of a pipeline disappears. Files mixed with `-` stay a process.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS);
    if (isDeclined(options)) return options;
    return filterOf('cat', options.operands, {
      ending: 'kept',
      identity: !options.has('number'),
      apply: (input, context) => keepingEnding(options.has('number') ? [NUMBERING] : [], input, context),
    });
  },
};
