import { helper, optionsArgument, twin } from '../../code/build.ts';
import { isDeclined } from '../../outcome.ts';
import { textArgument } from '../argument.ts';
import type { NativeContext, Tool } from '../tool.ts';
import { pathListOf } from './operand-paths.ts';
import { checkOf, fileHelper, onlyWord, otherOptions, parseFileCommand, pathsOf, trailingText } from './shared.ts';

const options = {
  onePerLine: { flags: ['-1'], does: 'prints one name on each line, as is the default in a pipe' },
  all: { flags: ['-a', '--all'], does: 'lists dot files, with `.` and `..`' },
  almostAll: { flags: ['-A', '--almost-all'], does: 'lists dot files' },
  directory: { flags: ['-d', '--directory'], does: 'names a folder instead of listing it' },
  ...otherOptions(
    '-b --escape, -B --ignore-backups, -c, -C, -D --dired, -e, -f, -F, -g, -G --no-group, -h --human-readable',
    '-H --dereference-command-line, -i --inode, -I --ignore=, -k --kibibytes, -l, -L --dereference, -m',
    '-n --numeric-uid-gid, -N --literal, -o, -O, -p, -P, -q --hide-control-chars, -Q --quote-name, -r --reverse',
    '-R --recursive, -s --size, -S, -t, -T --tabsize=, -u, -U, -v, -w --width=, -W, -x, -X, -y, -Z --context',
    '-@, -%, -,, --author, --block-size=, --classify[=], --color[=], --dereference-command-line-symlink-to-dir',
    '--file-type, --format=, --full-time, --group-directories-first, --hide=, --hyperlink[=], --indicator-style=',
    '--quoting-style=, --show-control-chars, --si, --sort=, --time=, --time-style=, --zero, --help, --version',
  ),
};

export const ls: Tool = {
  names: ['ls'],
  options,
  summary:
    'Becomes `listing`, which gives what `ls` prints into a pipe, in the order of `.sort()`. With `-a` or `-d` it' +
    ' stays a process.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options, 0);
    if (isDeclined(parsed)) return parsed;
    const lastHidden = parsed.given.findLast(({ name }) => name === 'all' || name === 'almostAll');
    const flags = {
      hidden: lastHidden && (lastHidden.name === 'all' ? 'all' : true),
      contents: parsed.has('directory') ? false : undefined,
    };
    const operands = parsed.operands.length === 0 ? [textArgument('.')] : parsed.operands;
    // From another folder, an operand's own name would be printed differently.
    const only = onlyWord(operands);
    const isOneFolder = only !== undefined && (parsed.operands.length === 0 || trailingText(only).endsWith('/'));
    const emit = (context: NativeContext) => {
      const isPlain = flags.hidden !== 'all' && flags.contents !== false && (!context.cwd || isOneFolder);
      if (context.failure === 'status' || !isPlain)
        return helper('unlines', fileHelper(context, 'listFiles', [pathsOf(operands)], flags));
      const settings = optionsArgument({ hidden: flags.hidden, check: checkOf(context) });
      return twin(context.async, 'listing', pathListOf(operands, context), ...settings);
    };
    return { kind: 'native', prints: 'lines', canFail: true, seesTerminal: true, emit };
  },
};
