import { isFileMode } from '@debash/runtime';
import { decline, isDeclined } from '../../outcome.ts';
import { looseOf } from '../argument.ts';
import type { Tool } from '../tool.ts';
import { fileHelper, otherOptions, parseFileCommand, pathsOf, silent } from './shared.ts';

const options = {
  recursive: { flags: ['-R', '--recursive'], does: 'changes all that is in a folder, except for links' },
  ...otherOptions(
    '-c --changes, -f --silent --quiet, -v --verbose, -h --no-dereference, -H, -L, -P, -C, -E, -i, -I, -N',
    '--dereference, --preserve-root, --no-preserve-root, --reference=, --help, --version',
    // A mode such as `-x` is read as an option.
    '-r -w -x -X -s -t -u -g -o -a -0 -1 -2 -3 -4 -5 -6 -7[=]',
  ),
};

export const chmod: Tool = {
  names: ['chmod'],
  options,
  summary:
    'Becomes `changeMode`, with a number or a symbolic mode such as `u+x,go-w`. It honours the umask, and a ' +
    'folder keeps its set-ID bits. A mode that starts with `-` stays a process.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const [mode, ...files] = parsed.operands;
    if (mode === undefined || mode.kind === 'list' || files.length === 0)
      return decline('`chmod` is translated only with a mode and a file');
    if (mode.kind === 'text' && !isFileMode(mode.text))
      return decline(`\`${mode.text}\` is not a mode that \`chmod\` knows everywhere`);
    const recursive = parsed.has('recursive') || undefined;
    return silent((context) => fileHelper(context, 'changeMode', [looseOf(mode), pathsOf(files)], { recursive }));
  },
};
