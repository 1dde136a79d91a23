import { method } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { option, parseOptions, textsOf, untranslated } from '../options.ts';
import { linesOf } from '../stream.ts';
import type { Tool } from '../tool.ts';
import { filterOf, STANDARD_OPTIONS } from './shared/filter.ts';
import { oneLine } from './shared/line-code.ts';

const OPTIONS = {
  serial: option('-s --serial', 'join all the lines into one'),
  delimiters: option('-d --delimiters=', 'the one character to join them with'),
  ...untranslated('-z --zero-terminated'),
  ...STANDARD_OPTIONS,
};

export const paste: Tool = {
  names: ['paste'],
  options: OPTIONS,
  summary: '`paste -s` becomes `.join()`. Pasting files side by side stays a process.',
  translate(invocation) {
    const options = parseOptions(invocation, OPTIONS);
    if (isDeclined(options)) return options;
    if (!options.has('serial')) return decline('`paste` is translated only with `-s`');
    const delimiters = textsOf('paste', options.values('delimiters'));
    if (isDeclined(delimiters)) return delimiters;
    const delimiter = (delimiters.at(-1) ?? '\t').replace(/^\\t$/, '\t');
    if (!/^[\t -[\]-~]$/.test(delimiter)) return decline('`paste -d` is translated only with one plain character');
    return filterOf('paste', options.operands, {
      printsWhenEmpty: true,
      apply: (input) => oneLine(method(linesOf(input), 'join', delimiter)),
    });
  },
};
