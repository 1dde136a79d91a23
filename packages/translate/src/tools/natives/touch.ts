import { twin } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import type { Tool } from '../tool.ts';
import { existingPathOf, forEachOperand } from './operand-paths.ts';
import { fileCommand, fileHelper, otherOptions, parseFileCommand, pathsOf } from './shared.ts';

const options = {
  noCreate: { flags: ['-c', '--no-create'], does: 'leaves a missing file missing' },
  ...otherOptions('-a, -A=, -d --date=, -f, -h --no-dereference, -m, -r --reference=, -t=, --time=, --help, --version'),
};

export const touch: Tool = {
  names: ['touch'],
  options,
  summary:
    'Becomes `touchPath`, which starts the real `touch` for a file that belongs to another user. With `-c` it ' +
    'stays a process.',
  translate(invocation) {
    const parsed = parseFileCommand(invocation, options);
    if (isDeclined(parsed)) return parsed;
    if (parsed.operands.some((each) => each.kind === 'text' && each.text === '-'))
      return decline('`touch -` touches the standard output');
    const create = parsed.has('noCreate') ? false : undefined;
    const { operands } = parsed;
    return fileCommand(
      (context) =>
        create === false
          ? undefined
          : forEachOperand(operands, context, (path) => twin(context.async, 'touchPath', path), existingPathOf),
      (context) => fileHelper(context, 'touchFiles', [pathsOf(operands)], { create }),
    );
  },
};
