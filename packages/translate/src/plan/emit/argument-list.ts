import { array, spread } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { looseOf, soleValue } from '../../tools/argument.ts';
import type { Argument } from '../../tools/tool.ts';

/** A program's arguments for the runtime, which takes numbers as they are. */
export function argumentItems(args: readonly Argument[]): Expression[] {
  return args.map((argument) => {
    if (argument.kind === 'list') return spread(argument.code);
    const sole = argument.kind === 'value' ? soleValue(argument) : undefined;
    return sole?.type === 'number' ? sole.code : looseOf(argument);
  });
}

export function argumentList(args: readonly Argument[]): Expression {
  const [first] = args;
  return args.length === 1 && first?.kind === 'list' ? first.code : array(argumentItems(args));
}
