import { builtin, call, helper, member, optionsArgument } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { parseOptions } from '../options.ts';
import type { NativeContext, Tool } from '../tool.ts';
import { answerLine, checkOf, otherOptions } from './shared.ts';

const options = otherOptions('--help, --version');

export const whoami: Tool = {
  names: ['whoami'],
  options,
  summary: 'Becomes `userInfo().username` from `node:os`, or `userName()`.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    if (parsed.operands.length > 0) return decline('`whoami` takes no operand');
    const nameIn = (context: NativeContext) =>
      context.failure === 'any'
        ? member(call(builtin('node:os', 'userInfo')), 'username')
        : helper('userName', ...optionsArgument({ check: checkOf(context) }));
    return { kind: 'native', prints: 'lines', canFail: true, emit: (context) => answerLine(nameIn(context), context) };
  },
};
