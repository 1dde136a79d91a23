import { helper } from '../../code/build.ts';
import { isDeclined } from '../../outcome.ts';
import type { Tool } from '../tool.ts';
import { fileHelper, otherOptions, parseFileCommand, pathsOf } from './shared.ts';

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
  summary: 'Becomes `listFiles`, which gives the lines that `ls` prints into a pipe, ordered by code point.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options, 0);
    if (isDeclined(parsed)) return parsed;
    const lastHidden = parsed.given.findLast(({ name }) => name === 'all' || name === 'almostAll');
    const flags = {
      hidden: lastHidden && (lastHidden.name === 'all' ? 'all' : true),
      contents: parsed.has('directory') ? false : undefined,
    };
    const paths = parsed.operands.length === 0 ? '.' : pathsOf(parsed.operands);
    return {
      kind: 'native',
      prints: 'lines',
      canFail: true,
      seesTerminal: true,
      emit: (context) => helper('unlines', fileHelper(context, 'listFiles', [paths], flags)),
    };
  },
};
