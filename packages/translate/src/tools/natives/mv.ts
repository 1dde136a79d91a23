import { isDeclined } from '../../outcome.ts';
import { looseOf } from '../argument.ts';
import type { Tool } from '../tool.ts';
import { transfer } from './operand-paths.ts';
import { fileCommand, fileHelper, otherOptions, parseFileCommand, pathsOf, splitDestination } from './shared.ts';

const options = {
  force: { flags: ['-f', '--force'], does: 'never asks' },
  ...otherOptions(
    '-b, -h, -i --interactive, -n --no-clobber, -S --suffix=, -t --target-directory=, -T --no-target-directory',
    '-u --update[=], -v --verbose, -Z --context, --backup[=], --debug, --exchange, --no-copy',
    '--strip-trailing-slashes, --help, --version',
  ),
};

export const mv: Tool = {
  names: ['mv'],
  options,
  summary:
    'Becomes `movePath`, which moves into a folder that exists. From one file system to another it starts the ' +
    'real `mv`. It does not ask before replacing a read-only file, as `mv` does at a terminal. Moving a broken' +
    ' link onto itself by way of its folder (`mv link .`) does nothing, where `mv` fails.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options, 2);
    if (isDeclined(parsed)) return parsed;
    const split = splitDestination(invocation.name, parsed.operands);
    if (isDeclined(split)) return split;
    const native = fileCommand(
      (context) => transfer('movePath', split, context),
      (context) => fileHelper(context, 'moveFiles', [pathsOf(split.sources), looseOf(split.destination)]),
    );
    return { ...native, mayAsk: !parsed.has('force') };
  },
};
