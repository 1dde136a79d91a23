import { optionsArgument, twin } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { looseOf, textArgument } from '../argument.ts';
import type { Tool } from '../tool.ts';
import { existingPathOf, nameOf } from './operand-paths.ts';
import {
  fileCommand,
  fileHelper,
  onlyWord,
  otherOptions,
  parseFileCommand,
  pathsOf,
  splitDestination,
} from './shared.ts';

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
  summary:
    '`ln -s` becomes `linkPath`, which puts the link into a folder that exists, and `ln -sf` becomes ' +
    '`replaceLink`. Hard links, and several at once, stay a process.',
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
    const target = onlyWord(split.sources);
    const { force, dereference } = flags;
    return fileCommand(
      (context) => {
        // Whether a link would replace its own target depends on the folder that `ln` runs in.
        if (!target || (force ? context.cwd : dereference === false)) return undefined;
        const paths = [nameOf(target), existingPathOf(split.destination, context)];
        return twin(context.async, force ? 'replaceLink' : 'linkPath', ...paths, ...optionsArgument({ dereference }));
      },
      (context) => fileHelper(context, 'makeLinks', [pathsOf(split.sources), looseOf(split.destination)], flags),
    );
  },
};
