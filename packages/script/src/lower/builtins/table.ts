import { plainText } from '@debash/shell';
import { build } from '@debash/translate';
import { declineAt, emit } from '../context.ts';
import { effectsIn } from '../logic.ts';
import { testResult, ZERO } from '../results.ts';
import { accessAt, heldBy, store } from '../storage.ts';
import { singleBrackets } from '../tests.ts';
import { textOf } from '../words.ts';
import type { Builtin } from './builtin.ts';
import { exec, exit, jump, leave, source, trap } from './control.ts';
import { mapfile, printInto, read } from './input.ts';
import { REFUSED } from './names.ts';
import { cd, kill, lookUp, umask, wait } from './system.ts';
import { declaration, letArithmetic, setOptions, shift, unset } from './variables.ts';

/** `:` is there for what its words do, which is mostly `${name:=default}`. */
const nothing: Builtin = ({ name, args }, cx) => {
  for (const part of args.flatMap(({ parts }) => parts)) {
    const access = part.kind === 'parameter' && /^:?=$/.test(part.operator ?? '') ? accessAt(part, cx) : undefined;
    if (!access || part.kind !== 'parameter' || heldBy(access).type !== 'string')
      emit(cx, ...effectsIn(textOf({ parts: [part] }, cx).code));
    else {
      const plain = { ...part, operator: part.operator?.replace('=', '-') };
      cx.facts.uses.set(plain, access.use);
      store(access, textOf({ parts: [plain] }, cx), cx, true);
    }
  }
  return name === 'false' ? testResult(build.literal(false)) : ZERO;
};

const bracket: Builtin = ({ name, args, command, need }, cx) => {
  const last = args.at(-1);
  const isClosed = name === 'test' || (last !== undefined && plainText(last) === ']');
  if (!isClosed) declineAt(command, '`[` has no `]` as a word of its own, so the test always fails', cx);
  const words = name === 'test' ? args : args.slice(0, -1);
  return words.length === 0
    ? testResult(build.literal(false))
    : singleBrackets(words, need === 'status' || need === 'stop', cx);
};

const refusing =
  (reason: string): Builtin =>
  ({ command }, cx) => {
    declineAt(command, reason, cx);
    return ZERO;
  };

const named = (names: string, builtin: Builtin) => names.split(' ').map((name) => [name, builtin] as const);

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ...named(': true false', nothing),
  ...named('[ test', bracket),
  ...named('local declare typeset export readonly', declaration),
  ...named('set shopt', setOptions),
  ...named('cd pushd popd', cd),
  ...named('break continue', jump),
  ...named('. source', source),
  ...named('mapfile readarray', mapfile),
  ...named('type hash', lookUp),
  ...Object.entries({
    unset,
    shift,
    exit,
    exec,
    trap,
    read,
    wait,
    kill,
    umask,
    return: leave,
    let: letArithmetic,
    printf: printInto,
  }),
  ['getopts', refusing('`getopts` is converted only as the condition of a `while`')],
  ...[...REFUSED].map(([name, reason]) => [name, refusing(reason)] as const),
]);
