import { decline, isDeclined } from '../../outcome.ts';
import type { Tool } from '../tool.ts';
import { fileHelper, otherOptions, parseFileCommand, pathsOf, silent } from './shared.ts';

const options = {
  noCreate: { flags: ['-c', '--no-create'], does: 'leaves a missing file missing' },
  ...otherOptions('-a, -A=, -d --date=, -f, -h --no-dereference, -m, -r --reference=, -t=, --time=, --help, --version'),
};

export const touch: Tool = {
  names: ['touch'],
  options,
  summary: 'Becomes `touchFiles`. It starts the real `touch` for a file that belongs to another user.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    if (parsed.operands.some((each) => each.kind === 'text' && each.text === '-'))
      return decline('`touch -` touches the standard output');
    const create = parsed.has('noCreate') ? false : undefined;
    return silent((context) => fileHelper(context, 'touchFiles', [pathsOf(parsed.operands)], { create }));
  },
};
