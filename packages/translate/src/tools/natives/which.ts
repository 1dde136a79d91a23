import { binary, helper, twin } from '../../code/build.ts';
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
  summary:
    "With one name, becomes `locateProgram`, which searches `PATH` as Debian's `which` does, and on Windows with " +
    '`PATHEXT`.',
  translate(invocation) {
    const parsed = parseOptions(invocation, options);
    if (isDeclined(parsed)) return parsed;
    const name = onlyWord(parsed.operands);
    return name ? lookingUp('Program', name) : decline('`which` is translated only with one name');
  },
};

/** A search for a name by one of the runtime's functions. */
export function lookingUp(what: 'Program' | 'Command', name: SingleArgument): Native {
  const search = (context: NativeContext) => {
    const { async, cwd, env, failure } = context;
    if (cwd) return fileHelper(context, `which${what}`, [looseOf(name)], { env });
    const args = [looseOf(name), ...(env ? [env] : [])];
    return failure === 'ignored' ? helper(`find${what}`, ...args) : twin(async, `locate${what}`, ...args);
  };
  return {
    kind: 'native',
    prints: 'lines',
    canFail: true,
    emit: (context) => answerLine(search(context), context),
    test: (context) => binary(search({ ...context, async: false, failure: 'ignored' }), '!==', ''),
  };
}
