import { helper } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { looseOf, stringOf } from '../argument.ts';
import { parseOptions } from '../options.ts';
import type { Tool } from '../tool.ts';
import { otherOptions, printsLine } from './shared.ts';

const options = otherOptions('-a --multiple, -s --suffix=, -z --zero, --help, --version');

export const basename: Tool = {
  names: ['basename'],
  options,
  summary:
    "With a path and perhaps a suffix, becomes `baseName`. Node's `basename` differs on `/` and on a name that is " +
    'all suffix.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options, { stopAtOperand: true });
    if (isDeclined(parsed)) return parsed;
    const words = parsed.operands.filter((each) => each.kind !== 'list');
    if (words.length !== parsed.operands.length || words.length < 1 || words.length > 2) {
      return decline('`basename` is translated only with one path, and perhaps a suffix');
    }
    // An undefined suffix would count as none.
    return printsLine(() =>
      helper('baseName', ...words.map((word, at) => (at === 0 ? looseOf(word) : stringOf(word)))),
    );
  },
};
