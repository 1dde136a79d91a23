import { optionsArgument } from '../../code/build.ts';
import { isDeclined } from '../../outcome.ts';
import { stringOf } from '../argument.ts';
import type { Tool } from '../tool.ts';
import {
  allowsNodeCall,
  fileHelper,
  nodeCall,
  onlyWord,
  otherOptions,
  parseFileCommand,
  pathsOf,
  silent,
} from './shared.ts';

/** `fs.rm` refuses nothing, and differs from `rm` on a final slash and on a path that leads through a file. */
const PLAIN_NAME = /^(\.\/)?\.?\w[\w.-]*$/;

const options = {
  recursive: { flags: ['-r', '-R', '--recursive'], does: 'removes folders with all that is in them' },
  force: { flags: ['-f', '--force'], does: 'accepts a file that is missing' },
  ...otherOptions(
    '-d --dir, -i, -I, --interactive[=], -v --verbose, -x --one-file-system, -P, -W',
    '--preserve-root[=], --no-preserve-root, --help, --version',
  ),
};

export const rm: Tool = {
  names: ['rm'],
  options,
  summary:
    'Becomes `removeFiles`, which refuses `/`, `.` and `..` as `rm` does. One file with no option becomes ' +
    '`unlinkSync`, and a plain name that is written out, as in `rm -rf dist`, becomes `rmSync`. If part of that ' +
    'folder cannot be removed, `rmSync` throws at once, where `rm` removes the rest first. Nothing asks before ' +
    'removing a read-only file, as `rm` does at a terminal.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const flags = { recursive: parsed.has('recursive') || undefined, force: parsed.has('force') || undefined };
    const only = onlyWord(parsed.operands);
    const native = silent((context) => {
      if (only && allowsNodeCall(context)) {
        if (parsed.given.length === 0) return nodeCall(context, 'unlink', stringOf(only));
        if (only.kind === 'text' && PLAIN_NAME.test(only.text))
          return nodeCall(context, 'rm', only.text, ...optionsArgument(flags));
      }
      return fileHelper(context, 'removeFiles', [pathsOf(parsed.operands)], flags);
    });
    return { ...native, mayAsk: !flags.force };
  },
};
