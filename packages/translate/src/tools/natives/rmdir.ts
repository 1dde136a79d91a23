import { isDeclined } from '../../outcome.ts';
import type { Tool } from '../tool.ts';
import { existingPathOf, forEachOperand } from './operand-paths.ts';
import { fileCommand, fileHelper, nodeCall, otherOptions, parseFileCommand, pathsOf } from './shared.ts';

const options = otherOptions('-p --parents, -v --verbose, --ignore-fail-on-non-empty, --help, --version');

export const rmdir: Tool = {
  names: ['rmdir'],
  options,
  summary: 'Becomes `rmdirSync`.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const { operands } = parsed;
    return fileCommand(
      (context) => forEachOperand(operands, context, (path) => nodeCall(context, 'rmdir', path), existingPathOf),
      (context) => fileHelper(context, 'removeEmptyFolders', [pathsOf(operands)]),
    );
  },
};
