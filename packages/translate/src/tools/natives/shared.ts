import {
  array,
  awaited,
  builtin,
  call,
  helper,
  optionsArgument,
  template,
  twin,
  type Operand,
} from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import { itemsOf, listOf, soleValue, stringOf, type SingleArgument } from '../argument.ts';
import { parseOptions, untranslated, type OptionTable, type ParsedOptions } from '../options.ts';
import type { Argument, Invocation, Native, NativeContext } from '../tool.ts';

/** Table entries for the real options that leave the command a process, several to a row. */
export function otherOptions(...rows: string[]): OptionTable {
  return untranslated(...rows.flatMap((row) => row.split(', ')));
}

/** The options of a tool that works on at least `fewest` files. */
export function parseFileCommand<Name extends string>(
  invocation: Invocation,
  table: OptionTable<Name>,
  fewest = 1,
): Outcome<ParsedOptions<Name>> {
  const parsed = parseOptions(invocation, table);
  if (isDeclined(parsed)) return parsed;
  const { name } = invocation;
  if (parsed.operands.some((each) => each.kind === 'list' && each.source === 'split')) {
    return decline(`a value of several words may leave \`${name}\` with no file`);
  }
  return parsed.operands.length < fewest
    ? decline(`\`${name}\` is translated only with ${fewest > 1 ? 'a source and a destination' : 'a file'}`)
    : parsed;
}

/** The only word, if there is exactly one. */
export function onlyWord(words: readonly Argument[]): SingleArgument | undefined {
  const [first] = words;
  return words.length === 1 && first?.kind !== 'list' ? first : undefined;
}

/** The text that the word is known to end with. */
export function trailingText(word: Argument): string {
  if (word.kind !== 'value') return word.kind === 'text' ? word.text : '';
  const last = word.parts.at(-1);
  return typeof last === 'string' ? last : '';
}

/** Operands as the runtime's `Paths`. A value of unknown type goes in an array, lest it be an array itself. */
export function pathsOf(operands: readonly Argument[]): Expression {
  const only = onlyWord(operands);
  if (only === undefined) return listOf(operands);
  return only.kind === 'value' && soleValue(only)?.type === 'untyped' ? array(itemsOf([only])) : stringOf(only);
}

/** The last operand, and those before it. */
export function splitDestination(
  name: string,
  operands: readonly Argument[],
): Outcome<{ sources: Argument[]; destination: SingleArgument }> {
  const destination = onlyWord(operands.slice(-1));
  return destination
    ? { sources: operands.slice(0, -1), destination }
    : decline(`the destination of \`${name}\` is a pattern`);
}

/** A command that prints nothing, and may fail. */
function silent(emit: Native['emit']): Native {
  return { kind: 'native', prints: 'nothing', canFail: true, emit };
}

/** A command that prints one line, and cannot fail. */
export function printsLine(line: (context: NativeContext) => Expression): Native {
  return { kind: 'native', prints: 'lines', canFail: false, emit: (context) => template(line(context), '\n') };
}

/** The output of a helper that gives one line without its newline, or `''` for a failure that is not thrown. */
export function answerLine(answer: Expression, { failure }: NativeContext): Expression {
  return failure === 'ignored' ? helper('asLine', answer) : template(answer, '\n');
}

/** The `check` option of a helper. */
export function checkOf({ failure }: NativeContext): false | undefined {
  return failure === 'ignored' ? false : undefined;
}

/** A call of one of the runtime's file functions. */
export function fileHelper(
  context: NativeContext,
  name: string,
  args: Operand[],
  options: Record<string, Operand | undefined> = {},
): Expression {
  return twin(
    context.async,
    name,
    ...args,
    ...optionsArgument({ ...options, cwd: context.cwd, check: checkOf(context) }),
  );
}

/**
 * A command on files. Where any error will do it is `plain`, if that covers this use. Else it is one of the long helpers
 * that fail just as the tool does, which only a script is given.
 */
export function fileCommand(
  plain: (context: NativeContext) => Expression | undefined,
  faithful: Native['emit'],
): Native {
  return silent((context) => (context.failure === 'any' ? plain(context) : undefined) ?? faithful(context));
}

/** A call of a function of `node:fs`. */
export function nodeCall({ async }: NativeContext, name: string, ...args: Operand[]): Expression {
  return async
    ? awaited(call(builtin('node:fs/promises', name), ...args))
    : call(builtin('node:fs', `${name}Sync`), ...args);
}
