import { decline, isDeclined } from '../../outcome.ts';
import { parseOptions } from '../options.ts';
import type { Tool } from '../tool.ts';
import { onlyWord, otherOptions } from './shared.ts';
import { lookingUp } from './which.ts';

const options = {
  describe: { flags: ['-v'], does: 'prints the path of a program, or the name of a builtin' },
  ...otherOptions('-p, -V'),
};

export const command: Tool = {
  names: ['command'],
  options,
  summary:
    '`command -v NAME` becomes `locateCommand`, which answers as dash does, with status 127 for an unknown name. ' +
    'Under Bash it keeps the shell.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options, { stopAtOperand: true });
    if (isDeclined(parsed)) return parsed;
    const name = onlyWord(parsed.operands);
    if (!parsed.has('describe') || name === undefined)
      return decline('`command` is translated only as `command -v NAME`');
    return invocation.dialect === 'sh'
      ? lookingUp('Command', name)
      : decline('Bash may know the name as a builtin or a function of its own; use `which`');
  },
};
