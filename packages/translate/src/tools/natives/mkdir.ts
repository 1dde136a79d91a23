import { optionsArgument } from '../../code/build.ts';
import { isDeclined } from '../../outcome.ts';
import type { Tool } from '../tool.ts';
import { forEachInTurn, forEachOperand } from './operand-paths.ts';
import { fileCommand, fileHelper, nodeCall, otherOptions, parseFileCommand, pathsOf } from './shared.ts';

const options = {
  parents: { flags: ['-p', '--parents'], does: 'makes missing parents, and accepts a folder that exists' },
  ...otherOptions('-m --mode=, -v --verbose, -Z, --context[=], --help, --version'),
};

export const mkdir: Tool = {
  names: ['mkdir'],
  options,
  summary:
    'Becomes `mkdirSync`. With `-p`, up to four folders are a statement each, so one that cannot be made stops ' +
    'the rest.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const recursive = parsed.has('parents') || undefined;
    const { operands } = parsed;
    return fileCommand(
      (context) =>
        (recursive ? forEachInTurn : forEachOperand)(operands, context, (path) =>
          nodeCall(context, 'mkdir', path, ...optionsArgument({ recursive })),
        ),
      (context) => fileHelper(context, 'makeFolders', [pathsOf(operands)], { recursive }),
    );
  },
};
