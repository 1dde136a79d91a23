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

const options = otherOptions('-p --parents, -v --verbose, --ignore-fail-on-non-empty, --help, --version');

export const rmdir: Tool = {
  names: ['rmdir'],
  options,
  summary: 'Becomes `rmdirSync` for one folder, and otherwise `removeEmptyFolders`.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const only = onlyWord(parsed.operands);
    return silent((context) =>
      only && allowsNodeCall(context)
        ? nodeCall(context, 'rmdir', stringOf(only))
        : fileHelper(context, 'removeEmptyFolders', [pathsOf(parsed.operands)]),
    );
  },
};
