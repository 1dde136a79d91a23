import { decline, isDeclined } from '../../outcome.ts';
import { looseOf, textArgument } from '../argument.ts';
import type { Tool } from '../tool.ts';
import { fileHelper, onlyWord, otherOptions, parseFileCommand, pathsOf, silent, splitDestination } from './shared.ts';

const options = {
  symbolic: { flags: ['-s', '--symbolic'], does: 'makes a symbolic link' },
  force: { flags: ['-f', '--force'], does: 'replaces what is in the way, in one step' },
  noDereference: { flags: ['-n', '--no-dereference'], does: 'takes a link to a folder as the name to replace' },
  ...otherOptions(
    '-b, -d -F --directory, -h, -i --interactive, -L --logical, -P --physical, -r --relative, -S --suffix=, -w',
    '-t --target-directory=, -T --no-target-directory, -v --verbose, --backup[=], --help, --version',
  ),
};

export const ln: Tool = {
  names: ['ln'],
  options,
  summary: '`ln -s` becomes `makeLinks`, which puts the link into a folder that exists. Hard links stay a process.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    if (!parsed.has('symbolic')) return decline('`ln` is translated only with `-s`');
    const only = onlyWord(parsed.operands);
    const split = splitDestination(invocation.name, only ? [only, textArgument('.')] : parsed.operands);
    if (isDeclined(split)) return split;
    const flags = {
      force: parsed.has('force') || undefined,
      dereference: parsed.has('noDereference') ? false : undefined,
    };
    return silent((context) =>
      fileHelper(context, 'makeLinks', [pathsOf(split.sources), looseOf(split.destination)], flags),
    );
  },
};
