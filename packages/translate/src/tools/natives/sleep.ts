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
  summary:
    'With one time that is written out or is a number, becomes `pause`: a timer in asynchronous code, and ' +
    '`Atomics.wait` in synchronous code.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const time = onlyWord(parsed.operands);
    if (time === undefined || (time.kind === 'text' && !/^(\d+\.?\d*|\.\d+)[smhd]?$/.test(time.text))) {
      return decline('`sleep` is translated only with one time, such as `2` or `0.5`');
    }
    const canFail = time.kind !== 'text';
    const seconds = secondsOf(time);
    const emit = (context: NativeContext) =>
      seconds !== undefined && (!canFail || context.failure === 'any')
        ? twin(context.async, 'pause', seconds)
        : twin(context.async, 'sleepFor', looseOf(time), ...optionsArgument({ check: checkOf(context) }));
    return { kind: 'native', prints: 'nothing', canFail, emit };
  },
};

const SECONDS: Readonly<Record<string, number>> = { m: 60, h: 3600, d: 86400 };

function secondsOf(time: SingleArgument): Operand | undefined {
  if (time.kind === 'text') return parseFloat(time.text) * (SECONDS[time.text.slice(-1)] ?? 1);
  const value = soleValue(time);
  return value?.type === 'number' ? value.code : undefined;
}
