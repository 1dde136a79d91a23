import { twin } from '../../code/build.ts';
import { isFileMode } from '@debash/runtime';
import { decline, isDeclined } from '../../outcome.ts';
import { looseOf } from '../argument.ts';
import type { Expression } from '../../code/syntax.ts';
import type { NativeContext, Tool } from '../tool.ts';
import { existingPathOf, forEachOperand } from './operand-paths.ts';
import { fileCommand, fileHelper, nodeCall, otherOptions, parseFileCommand, pathsOf } from './shared.ts';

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
    "A number becomes `chmodSync`, which sets exactly those bits; GNU's `chmod` would leave a folder its set-ID " +
    'bits. One change such as `+x` or `go-w` becomes `adjustMode`, which honours the umask. Other modes, and ' +
    '`-R`, stay a process.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const [mode, ...files] = parsed.operands;
    if (mode === undefined || mode.kind === 'list' || files.length === 0)
      return decline('`chmod` is translated only with a mode and a file');
    if (mode.kind === 'text' && !isFileMode(mode.text))
      return decline(`\`${mode.text}\` is not a mode that \`chmod\` knows everywhere`);
    const recursive = parsed.has('recursive') || undefined;
    return fileCommand(
      (context) => {
        const change = mode.kind === 'text' && !recursive ? changing(mode.text, context) : undefined;
        return change && forEachOperand(files, context, change, existingPathOf);
      },
      (context) => fileHelper(context, 'changeMode', [looseOf(mode), pathsOf(files)], { recursive }),
    );
  },
};

function changing(mode: string, context: NativeContext): ((path: Expression) => Expression) | undefined {
  if (/^\d+$/.test(mode)) return (path) => nodeCall(context, 'chmod', path, mode);
  return /^([ugoa]*\+|[ugoa]+-)[rwx]+$/.test(mode)
    ? (path) => twin(context.async, 'adjustMode', path, mode)
    : undefined;
}
