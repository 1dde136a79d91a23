import { helper } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { looseOf } from '../argument.ts';
import { parseOptions } from '../options.ts';
import type { Tool } from '../tool.ts';
import { onlyWord, otherOptions, printsLine } from './shared.ts';

const options = otherOptions('-z --zero, --help, --version');

export const dirname: Tool = {
  names: ['dirname'],
  options,
  summary: "With one path, becomes `folderName`. Node's `dirname` differs on doubled slashes.",
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const path = onlyWord(parsed.operands);
    return path
      ? printsLine(() => helper('folderName', looseOf(path)))
      : decline('`dirname` is translated only with one path');
  },
};
