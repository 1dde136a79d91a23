import { builtin, call, helper } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { looseOf, soleValue, stringOf, type SingleArgument } from '../argument.ts';
import { parseOptions } from '../options.ts';
import type { Tool } from '../tool.ts';
import { onlyWord, otherOptions, printsLine } from './shared.ts';

const options = otherOptions('-z --zero, --help, --version');

export const dirname: Tool = {
  names: ['dirname'],
  options,
  summary:
    'With one path, becomes `dirname` from `node:path`. That differs on doubled slashes, so a path that may hold ' +
    'some goes to `folderName`.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const path = onlyWord(parsed.operands);
    return path ? printsLine(() => folderOf(path)) : decline('`dirname` is translated only with one path');
  },
};

function folderOf(path: SingleArgument): Expression {
  const isNormal = path.kind === 'text' ? !path.text.includes('//') : soleValue(path)?.isNormalPath;
  return isNormal ? call(builtin('node:path', 'dirname'), stringOf(path)) : helper('folderName', looseOf(path));
}
