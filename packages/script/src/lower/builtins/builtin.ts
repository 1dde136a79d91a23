import type { SimpleCommand, Word } from '@debash/shell';
import type { Expression } from '@debash/translate';
import { shapeOfWord } from '../../flow/text-facts.ts';
import type { Call } from '../../source/commands.ts';
import { declineAt, type Context, type Need, type Result } from '../context.ts';
import type { Wiring } from '../redirects.ts';
import { asNumber } from '../text.ts';
import { textOf } from '../words.ts';

export interface Invocation extends Call {
  command: SimpleCommand;
  need: Need;
  /** What is left for the builtin to see to: output that is thrown away, or for `read` its input. */
  wiring: Wiring;
}

export type Builtin = (invocation: Invocation, cx: Context) => Result;

export function refuseFlags(
  { name, command }: Pick<Invocation, 'name' | 'command'>,
  flags: ReadonlyMap<string, unknown>,
  known: string,
  cx: Context,
): void {
  const other = [...flags.keys()].find((flag) => !known.includes(flag));
  if (other !== undefined) declineAt(command, `\`${name} -${other}\` is not converted`, cx);
}

export function numberIn(word: Word, cx: Context): Expression {
  return asNumber(textOf(word, cx), 'toInteger', shapeOfWord(word, cx.variables.shapeAt).isNumber);
}
