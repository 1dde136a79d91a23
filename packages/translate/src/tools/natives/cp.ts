import { decline, isDeclined } from '../../outcome.ts';
import { leadingText, looseOf } from '../argument.ts';
import type { Tool } from '../tool.ts';
import { transfer } from './operand-paths.ts';
import {
  fileCommand,
  fileHelper,
  otherOptions,
  parseFileCommand,
  pathsOf,
  splitDestination,
  trailingText,
} from './shared.ts';

const options = {
  recursive: { flags: ['-r', '-R', '--recursive'], does: 'copies folders, and links as links' },
  force: { flags: ['-f', '--force'], does: 'replaces a file that cannot be opened' },
  ...otherOptions(
    '-a --archive, -b, -c, -d, -H, -i --interactive, -l --link, -L --dereference, -n --no-clobber, -N, -p, -X, -Z',
    '-P --no-dereference, -s --symbolic-link, -S --suffix=, -t --target-directory=, -T --no-target-directory',
    '-u --update[=], -v --verbose, -x --one-file-system, --attributes-only, --backup[=], --context[=], --debug',
    '--copy-contents, --keep-directory-symlink, --no-preserve=, --parents, --preserve[=], --reflink[=], --sparse=',
    '--remove-destination, --strip-trailing-slashes, --help, --version',
  ),
};

export const cp: Tool = {
  names: ['cp'],
  options,
  summary:
    'Becomes `copyPath`, which copies into a folder that exists and keeps the mode of a file that it overwrites. ' +
    'It starts the real `cp` for what is out of the ordinary: a FIFO, a file over 256 MiB, a link or a read-only ' +
    'file in the way, a folder copied into itself. `cp -r folder/ \u2026` stays a process, because GNU and macOS ' +
    'disagree on it.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options, 2);
    if (isDeclined(parsed)) return parsed;
    const split = splitDestination(invocation.name, parsed.operands);
    if (isDeclined(split)) return split;
    const flags = { recursive: parsed.has('recursive') || undefined, force: parsed.has('force') || undefined };
    if (flags.recursive && split.sources.some((source) => trailingText(source).endsWith('/'))) {
      return decline('for `cp -r folder/`, GNU copies the folder and macOS its contents; write `folder` or `folder/.`');
    }
    if (parsed.operands.some((each) => /^\/(dev\/(?!null$|shm\/)|proc\/self)/.test(leadingText(each))))
      return decline('it copies to or from a device');
    const letters = [...(flags.recursive ? ['-R'] : []), ...(flags.force ? ['-f'] : [])];
    return fileCommand(
      (context) => transfer('copyPath', split, context, letters),
      (context) => fileHelper(context, 'copyFiles', [pathsOf(split.sources), looseOf(split.destination)], flags),
    );
  },
};
