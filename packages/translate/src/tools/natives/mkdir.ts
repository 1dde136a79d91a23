import { optionsArgument } from '../../code/build.ts';
import { isDeclined } from '../../outcome.ts';
import { stringOf } from '../argument.ts';
import type { Tool } from '../tool.ts';
import {
  allowsNodeCall,
  fileHelper,
  nodeCall,
  onlyWord,
  otherOptions,
  parseFileCommand,
  pathsOf,
  silent,
} from './shared.ts';

const options = {
  parents: { flags: ['-p', '--parents'], does: 'makes missing parents, and accepts a folder that exists' },
  ...otherOptions('-m --mode=, -v --verbose, -Z, --context[=], --help, --version'),
};

export const mkdir: Tool = {
  names: ['mkdir'],
  options,
  summary: 'Becomes `mkdirSync` for one folder, and otherwise `makeFolders`.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const recursive = parsed.has('parents') || undefined;
    const only = onlyWord(parsed.operands);
    return silent((context) =>
      only && allowsNodeCall(context)
        ? nodeCall(context, 'mkdir', stringOf(only), ...optionsArgument({ recursive }))
        : fileHelper(context, 'makeFolders', [pathsOf(parsed.operands)], { recursive }),
    );
  },
};
