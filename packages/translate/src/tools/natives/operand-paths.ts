import { array, arrow, builtin, call, helper, local, method, twin } from '../../code/build.ts';
import { isString } from '../../code/simplify/index.ts';
import type { Expression } from '../../code/syntax.ts';
import { soleValue, stringOf, type SingleArgument } from '../argument.ts';
import type { Argument, NativeContext } from '../tool.ts';

type Place = Pick<NativeContext, 'cwd' | 'cwdIsString'>;

/** The last word of a variable's name, where it says that the value is a string already. */
const NAME_OF_PATH =
  /(^|[._])(dir|directory|folder|path|file|filename|src|dest)$|[a-z](Dir|Directory|Folder|Path|File|FileName|Root)$|_(DIR|PATH|FILE|ROOT|FOLDER)$/;

/** The word for a function that takes nothing but a string. */
export function nameOf(word: SingleArgument): Expression {
  const value = word.kind === 'value' ? soleValue(word) : undefined;
  const name = value?.code.kind === 'user' ? value.code.text : '';
  const isNamed = value?.type === 'untyped' && !value.mayBeNumber && !value.mayBeUnset && NAME_OF_PATH.test(name);
  return isNamed ? value.code : stringOf(word);
}

/** The operand as a path from this process's folder. It throws, as the shell would have, if `cwd` is missing. */
export function pathOf(word: SingleArgument, { cwd }: Place): Expression {
  return cwd ? helper('pathIn', cwd, nameOf(word)) : nameOf(word);
}

/** The same for a function that fails by itself if the folder is missing, where a `join` may do. */
export function existingPathOf(word: SingleArgument, place: Place): Expression {
  const { cwd, cwdIsString } = place;
  const isInside = word.kind === 'text' && word.text.split('/').every(isName);
  return cwd && isInside && (cwdIsString || isString(cwd))
    ? call(builtin('node:path', 'join'), cwd, word.text)
    : pathOf(word, place);
}

/** The operands as one array of paths from this process's folder. */
export function pathListOf(words: readonly Argument[], { cwd }: Place): Expression {
  const names = nameListOf(words);
  const [only, ...others] = names.kind === 'array' ? names.items : [];
  if (cwd && only && only.kind !== 'spread' && others.length === 0) return array([helper('pathIn', cwd, only)]);
  return cwd ? method(names, 'map', arrow(['path'], helper('pathIn', cwd, local('path')))) : names;
}

export function nameListOf(words: readonly Argument[]): Expression {
  const [first] = words;
  if (words.length === 1 && first?.kind === 'list') return first.code;
  return array(words.map((word) => (word.kind === 'list' ? { kind: 'spread', value: word.code } : nameOf(word))));
}

function isName(text: string): boolean {
  return text !== '' && text !== '.' && text !== '..';
}

/** Whether the last part of the path is certain to be a name: not empty, `.` or `..`. */
export function endsInName(word: Argument): boolean {
  if (word.kind === 'list') return false;
  const last = word.kind === 'text' ? word.text : (word.parts.at(-1) ?? '');
  if (typeof last !== 'string') return last.endsInName === true || last.type === 'number';
  // After a value, dots alone could complete `.` or `..`. To Windows, a backslash parts names too.
  return /[^.]/.test(last.split(/[\\/]/).at(-1) ?? '');
}

/** Does the same to each operand, and fails at the end if any of them did. `act` holds `await` in async code. */
export function forEachOperand(
  words: readonly Argument[],
  context: NativeContext,
  act: (path: Expression) => Expression,
  locate: typeof pathOf = pathOf,
): Expression {
  const [first] = words;
  if (words.length === 1 && first && first.kind !== 'list') return act(locate(first, context));
  const path = local('path');
  const action = act(path);
  const body = action.kind === 'await' ? action.value : action;
  const isBare = body.kind === 'call' && body.args.length === 1 && body.args[0] === path;
  return twin(context.async, 'forEachPath', pathListOf(words, context), isBare ? body.callee : arrow(['path'], body));
}

/** The same for work that only a fault of the system stops, where a few operands may be a statement each. */
export function forEachInTurn(
  words: readonly Argument[],
  context: NativeContext,
  act: (path: Expression) => Expression,
): Expression {
  const isFew = words.length > 1 && words.length <= 4 && words.every(({ kind }) => kind !== 'list');
  if (!isFew || context.async || context.cwd) return forEachOperand(words, context, act);
  return method(nameListOf(words), 'forEach', arrow(['path'], act(local('path'))));
}

/** A call of `copyPath` or `movePath`, or of their kin for several sources. */
export function transfer(
  name: 'copyPath' | 'movePath',
  { sources, destination }: { sources: readonly Argument[]; destination: SingleArgument },
  context: NativeContext,
  flags: readonly string[] = [],
): Expression {
  const [first] = sources;
  const to = existingPathOf(destination, context);
  if (sources.length === 1 && first && first.kind !== 'list')
    return twin(context.async, name, existingPathOf(first, context), to, ...flags);
  return twin(context.async, `${name}s`, pathListOf(sources, context), to, ...flags);
}
