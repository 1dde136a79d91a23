import { binary } from '../../code/build.ts';
import { decline, isDeclined } from '../../outcome.ts';
import { looseOf, type SingleArgument } from '../argument.ts';
import { parseOptions } from '../options.ts';
import type { Native, NativeContext, Tool } from '../tool.ts';
import { answerLine, fileHelper, onlyWord, otherOptions } from './shared.ts';

const options = otherOptions(
  '-a --all, -i --read-alias, -s, -v -V --version, --help, --read-functions, --show-dot, --show-tilde',
  '--skip-alias, --skip-dot, --skip-functions, --skip-tilde, --tty-only',
);

export const which: Tool = {
  names: ['which'],
  options,
  summary: "With one name, becomes `whichProgram`, which searches `PATH` as Debian's `which` does.",
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const name = onlyWord(parsed.operands);
    return name ? lookingUp('whichProgram', name) : decline('`which` is translated only with one name');
  },
};

/** A search for a name by one of the runtime's functions. */
export function lookingUp(finder: string, name: SingleArgument): Native {
  const search = (context: NativeContext) => fileHelper(context, finder, [looseOf(name)], { env: context.env });
  return {
    kind: 'native',
    prints: 'lines',
    canFail: true,
    emit: (context) => answerLine(search(context), context),
    test: (context) => binary(search({ ...context, failure: 'ignored' }), '!==', ''),
  };
}
