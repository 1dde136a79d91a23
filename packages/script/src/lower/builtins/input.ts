import type { SimpleCommand } from '@debash/shell';
import { build, type Expression, type Statement } from '@debash/translate';
import { inputTargets } from '../../flow/builtins.ts';
import { DEFAULT_IFS } from '../../flow/facts.ts';
import { callOf, flagsOf, isName, literalText } from '../../source/commands.ts';
import { declineAt, emit, type Context } from '../context.ts';

import type { Wiring } from '../redirects.ts';
import { LAST_STATUS, ZERO } from '../results.ts';
import { formatting, mayMisprint } from '../stages.ts';
import { accessAt, mirrored, placeOf, store, type Access } from '../storage.ts';
import { asString, stringText } from '../text.ts';
import { argumentsOf, ifsAt, textOf } from '../words.ts';
import { numberIn, refuseFlags, type Builtin, type Invocation } from './builtin.ts';

const { array, arrow, assign, global, helper, local, method, optionsArgument, statement, template } = build;

/** What a `read` fills, and how it reads. A field that is thrown away has no variable. */
export interface Reading {
  targets: (Access | undefined)[];
  /** The arguments of `readFields` or `readLine`. */
  args: Expression[];
  hasFields: boolean;
  isArray: boolean;
}

function targetsOf(command: SimpleCommand, cx: Context): (Access | undefined)[] {
  const { words } = inputTargets(callOf(command));
  for (const word of words)
    if (!isName(literalText(word))) declineAt(word, 'the name of this variable is known only at run time', cx);
  return words.length > 0 ? words.map((word) => accessAt(word.span, cx)) : [accessAt(command, cx)];
}

export function readingOf(
  invocation: Pick<Invocation, 'name' | 'args' | 'command'>,
  { input }: Wiring,
  cx: Context,
): Reading {
  const { command, args } = invocation;
  const { flags } = flagsOf(args, 'adinNptu');
  refuseFlags(invocation, flags, 'radnpse', cx);
  const { words, isArray } = inputTargets(callOf(command));
  const own = command.assignments.find(({ name }) => name === 'IFS');
  const ifs = own ? asString(textOf(own.value, cx)) : build.literal(words.length === 0 ? '' : ifsAt(command, cx));
  const [delimiter, prompt, count] = ['d', 'p', 'n'].map((flag) => flags.get(flag));
  const options = optionsArgument({
    input,
    ifs: ifs.kind === 'literal' && ifs.value === DEFAULT_IFS ? undefined : ifs,
    escapes: !flags.has('r') || undefined,
    delimiter: delimiter && asString(textOf(delimiter, cx)),
    prompt: prompt && asString(textOf(prompt, cx)),
    count: count && numberIn(count, cx),
    silent: flags.has('s') || undefined,
  });
  const hasFields = isArray || words.length > 1;
  const size = isArray ? global('Infinity') : build.literal(words.length);
  return { targets: targetsOf(command, cx), args: [...(hasFields ? [size] : []), ...options], hasFields, isArray };
}

export const read: Builtin = (invocation, cx) => {
  const { targets, args, hasFields, isArray } = readingOf(invocation, invocation.wiring, cx);
  const code = helper(hasFields ? 'readFields' : 'readLine', ...args);
  const [first] = targets;
  const isUsed = targets.some(
    (access) => access && (access.variable.uses.some(({ reads }) => reads) || access.use.isExported),
  );
  if (!isUsed) emit(cx, statement(code));
  else if (first && (isArray || !hasFields))
    emit(cx, statement(assign(placeOf(first.variable), code)), ...mirrored(first));
  else emit(cx, ...destructured(targets, code));
  const { flags } = flagsOf(invocation.args, 'adinNptu');
  const findsLine =
    flags.has('r') && !flags.has('d') && invocation.command.redirects.some(({ kind }) => kind === 'here-string');
  return findsLine ? ZERO : LAST_STATUS;
};

function destructured(targets: readonly (Access | undefined)[], fields: Expression): Statement[] {
  const kept = targets.slice(0, targets.findLastIndex(Boolean) + 1);
  const places = kept.map((access) => (access ? placeOf(access.variable) : local('')));
  return [statement(assign(array(places), fields)), ...kept.flatMap((access) => (access ? mirrored(access) : []))];
}

export const mapfile: Builtin = (invocation, cx) => {
  const { flags } = flagsOf(invocation.args, 'dnOsuCc');
  refuseFlags(invocation, flags, 't', cx);
  const [target] = targetsOf(invocation.command, cx);
  const all = helper('lines', invocation.wiring.input ?? helper('remainingInput'));
  const items = flags.has('t') ? all : method(all, 'map', arrow(['line'], template(local('line'), '\n')));
  if (target) emit(cx, statement(assign(placeOf(target.variable), items)));
  return ZERO;
};

/** `printf -v name`. */
export const printInto: Builtin = ({ command, args }, cx) => {
  const [target] = targetsOf(command, cx);
  const code = formatting(argumentsOf(args.slice(2), cx), cx)?.emit({
    async: false,
    cwd: undefined,
    env: undefined,
    failure: 'any',
  });
  if (target && code) store(target, stringText(code), cx);
  return code && mayMisprint(code) ? LAST_STATUS : ZERO;
};
