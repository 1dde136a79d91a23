import { posix } from 'node:path';
import { baseName } from '@debash/runtime';
import { builtin, call, helper } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { looseOf, stringOf, type SingleArgument } from '../argument.ts';
import { parseOptions } from '../options.ts';
import type { Tool } from '../tool.ts';
import { endsInName } from './operand-paths.ts';
import { otherOptions, printsLine } from './shared.ts';

const options = otherOptions('-a --multiple, -s --suffix=, -z --zero, --help, --version');

export const basename: Tool = {
  names: ['basename'],
  options,
  summary:
    'With a path and perhaps a suffix, becomes `basename` from `node:path`. That differs on `/` and on a name ' +
    'that is all suffix, so a path that may be either goes to `baseName`.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options, { stopAtOperand: true });
    if (isDeclined(parsed)) return parsed;
    const words = parsed.operands.filter((each) => each.kind !== 'list');
    if (words.length !== parsed.operands.length || words.length < 1 || words.length > 2) {
      return decline('`basename` is translated only with one path, and perhaps a suffix');
    }
    if (suitsNode(words)) return printsLine(() => call(builtin('node:path', 'basename'), ...words.map(stringOf)));
    // An undefined suffix would count as none.
    return printsLine(() =>
      helper('baseName', ...words.map((word, at) => (at === 0 ? looseOf(word) : stringOf(word)))),
    );
  },
};

function suitsNode(words: readonly SingleArgument[]): boolean {
  const [path = '', suffix] = words.map((word) => (word.kind === 'text' ? word.text : undefined));
  if (words.every(({ kind }) => kind === 'text')) return posix.basename(path, suffix) === baseName(path, suffix);
  return words.length === 1 && words.every(endsInName);
}
