import { global, helper, method, optionsArgument } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { parseOptions } from '../options.ts';
import type { NativeContext, Tool } from '../tool.ts';
import { printsLine } from './shared.ts';

const options = {
  logical: { flags: ['-L'], does: 'keeps links in the path, as is the default' },
  physical: { flags: ['-P'], does: 'resolves links' },
};

export const pwd: Tool = {
  names: ['pwd'],
  options,
  summary:
    'Becomes `currentFolder()`, which is `process.cwd()` unless `PWD` leads there through links, as in the shell.' +
    ' `pwd -P` becomes `process.cwd()`.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    if (parsed.operands.length > 0) return decline('`pwd` takes no operand');
    return printsLine(parsed.given.at(-1)?.name === 'physical' ? physicalFolder : logicalFolder);
  },
};

function logicalFolder({ cwd, entered, env }: NativeContext): Expression {
  // After `cd`, the shell goes by the path that it was given, links and all.
  if (entered && cwd) return cwd;
  return cwd || env ? helper('workingFolder', ...optionsArgument({ cwd, env })) : helper('currentFolder');
}

function physicalFolder({ cwd }: NativeContext): Expression {
  return cwd ? helper('workingFolder', ...optionsArgument({ cwd, physical: true })) : method(global('process'), 'cwd');
}
