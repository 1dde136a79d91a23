import { optionsArgument, twin, type Operand } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { looseOf, soleValue, type SingleArgument } from '../argument.ts';
import { parseOptions } from '../options.ts';
import type { NativeContext, Tool } from '../tool.ts';
import { checkOf, onlyWord, otherOptions } from './shared.ts';

const options = otherOptions('--help, --version');

export const sleep: Tool = {
  names: ['sleep'],
  options,
  summary: 'With one time, becomes `sleepFor`: a timer in asynchronous code, and `Atomics.wait` in synchronous code.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const time = onlyWord(parsed.operands);
    if (time === undefined || (time.kind === 'text' && !/^(\d+\.?\d*|\.\d+)[smhd]?$/.test(time.text))) {
      return decline('`sleep` is translated only with one time, such as `2` or `0.5`');
    }
    const canFail = time.kind !== 'text';
    const emit = (context: NativeContext) =>
      twin(
        context.async,
        'sleepFor',
        secondsOf(time),
        ...optionsArgument({ check: canFail ? checkOf(context) : undefined }),
      );
    return { kind: 'native', prints: 'nothing', canFail, emit };
  },
};

function secondsOf(time: SingleArgument): Operand {
  if (time.kind === 'text') return Number.isFinite(Number(time.text)) ? Number(time.text) : time.text;
  const value = soleValue(time);
  return value?.type === 'number' ? value.code : looseOf(time);
}
