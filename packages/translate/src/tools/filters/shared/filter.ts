import { decline, isDeclined, mapAll, type Outcome } from '../../../outcome.ts';
import { textsOf, untranslated, type ParsedOptions } from '../../options.ts';
import type { Argument, Filter } from '../../tool.ts';

/** The options that every GNU tool has. */
export const STANDARD_OPTIONS = untranslated('--help', '--version');

/** The digits of an old spelling such as `-5`. */
export const DIGIT_OPTIONS = untranslated('-0 -1 -2 -3 -4 -5 -6 -7 -8 -9');

const DEFAULTS = {
  kind: 'filter',
  reads: 'streaming',
  ending: 'ignored',
  printsWhenEmpty: false,
  answers: false,
  unreadableStatus: 1,
} as const;

export type Traits = Partial<Filter> & Pick<Filter, 'apply'>;

/** A filter that reads the files among its operands, and is an ordinary one but for its traits. */
export function filterOf(tool: string, operands: readonly Argument[], traits: Outcome<Traits>): Outcome<Filter> {
  if (isDeclined(traits)) return traits;
  if (!operands.some(isStandardInput)) return { ...DEFAULTS, files: operands, ...traits };
  if (operands.length > 1) return decline(`\`${tool}\` reads both files and its standard input`);
  return { ...DEFAULTS, files: [], ...traits };
}

export function isStandardInput(operand: Argument): boolean {
  return operand.kind === 'text' && operand.text === '-';
}

/** The last value of each of the options, as a whole number. */
export function readCounts<Name extends string>(
  tool: string,
  options: ParsedOptions<Name>,
  names: readonly Name[],
): Outcome<(number | undefined)[]> {
  return mapAll(names, (name) => {
    const texts = textsOf(tool, options.values(name));
    if (isDeclined(texts)) return texts;
    const bad = texts.find((text) => !/^\d{1,9}$/.test(text));
    return bad === undefined
      ? texts.map(Number).at(-1)
      : decline(`\`${tool}\` is given \`${bad}\` where it needs a count`);
  });
}
