import { decline, isDeclined, mapAll, type Outcome } from '../outcome.ts';
import { dropLeading, leadingText, type SingleArgument } from './argument.ts';
import type { Argument, Invocation } from './tool.ts';

export interface OptionSpec {
  /** Each spelling, with its dashes: `['-n', '--lines']`. */
  flags: readonly string[];
  /** An `optional` value must be attached to its flag. */
  value?: 'required' | 'optional';
  /** What the option does, in a few words. Without this it is a real option that leaves the stage a process. */
  does?: string;
}

export type OptionTable<Name extends string = string> = Readonly<Record<Name, OptionSpec>>;

/** An option from its spellings, such as `-n --lines=`. A last `=` says that it takes a value, and `[=]` that it may. */
export function option(spellings: string, does?: string): OptionSpec {
  const flags = spellings.replace(/(?:=|\[=\])$/, '').split(' ');
  const value = spellings.endsWith('=') ? 'required' : spellings.endsWith('[=]') ? 'optional' : undefined;
  return { flags, ...(value && { value }), ...(does !== undefined && { does }) };
}

/** Real options that leave the stage a process, each spelt as for `option`, to spread into a table. */
export function untranslated(...options: string[]): OptionTable {
  return Object.fromEntries(options.map((spellings) => [spellings, option(spellings)]));
}

export interface ParsedOptions<Name extends string> {
  /** In the order written. */
  given: { name: Name; value: SingleArgument | undefined }[];
  operands: Argument[];
  has(name: Name): boolean;
  values(name: Name): SingleArgument[];
}

/**
 * Reads arguments as GNU's getopt does: short options may be combined, long ones may be cut to a unique prefix, and
 * options may follow operands unless `stopAtOperand` is set. Any option that is not translated declines the whole.
 */
export function parseOptions<Name extends string>(
  { name: tool, args }: Pick<Invocation, 'name' | 'args'>,
  table: OptionTable<Name>,
  { stopAtOperand = false } = {},
): Outcome<ParsedOptions<Name>> {
  const given: ParsedOptions<Name>['given'] = [];
  const operands: Argument[] = [];
  const rest = [...args];

  /** Records one option, and says whether it used up the rest of its word. */
  const take = (flag: string, attached: SingleArgument | undefined): Outcome<boolean> => {
    const name = findOption(table, flag);
    if (name === undefined || table[name].does === undefined) return decline(`\`${tool} ${flag}\` is not translated`);
    const wanted = table[name].value;
    const value = wanted === undefined ? undefined : (attached ?? (wanted === 'required' ? rest.shift() : undefined));
    if (value?.kind === 'list' || (wanted === 'required' && value === undefined)) {
      return decline(`\`${tool} ${flag}\` needs exactly one value`);
    }
    given.push({ name, value });
    return wanted !== undefined;
  };

  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const text = leadingText(word);
    if (word.kind === 'list' && (word.source === 'split' || text.startsWith('-'))) {
      return decline(`a value of several words may hold options for \`${tool}\``);
    }
    if (word.kind === 'text' && text === '--') operands.push(...rest.splice(0));
    else if (word.kind === 'list' || !text.startsWith('-') || (word.kind === 'text' && text === '-')) {
      operands.push(word, ...(stopAtOperand ? rest.splice(0) : []));
    } else {
      const problem = text.startsWith('--') ? takeLong(tool, word, take) : takeShort(tool, word, take);
      if (isDeclined(problem)) return problem;
    }
  }
  return {
    given,
    operands,
    has: (name) => given.some((option) => option.name === name),
    values: (name) => given.flatMap((option) => (option.name === name && option.value ? [option.value] : [])),
  };
}

/** The values of an option as text, which they must be for the translation to depend on them. */
export function textsOf(tool: string, values: readonly SingleArgument[]): Outcome<string[]> {
  return mapAll(values, (value) =>
    value.kind === 'text' ? value.text : decline(`an option of \`${tool}\` has a value that is known only at run time`),
  );
}

type Take = (flag: string, attached: SingleArgument | undefined) => Outcome<boolean>;

function takeLong(tool: string, word: SingleArgument, take: Take): Outcome<undefined> {
  const text = leadingText(word);
  const equals = text.indexOf('=');
  if (equals < 0 && word.kind === 'value') return decline(`an option of \`${tool}\` is known only at run time`);
  const flag = equals < 0 ? text : text.slice(0, equals);
  const tookValue = take(flag, equals < 0 ? undefined : dropLeading(word, equals + 1));
  if (isDeclined(tookValue)) return tookValue;
  return equals >= 0 && !tookValue ? decline(`\`${tool} ${flag}\` takes no value`) : undefined;
}

function takeShort(tool: string, word: SingleArgument, take: Take): Outcome<undefined> {
  const text = leadingText(word);
  for (let at = 1; at < text.length; at++) {
    const isLast = word.kind === 'text' && at === text.length - 1;
    const tookValue = take(`-${text.charAt(at)}`, isLast ? undefined : dropLeading(word, at + 1));
    if (tookValue !== false) return isDeclined(tookValue) ? tookValue : undefined;
  }
  return word.kind === 'value' ? decline(`an option of \`${tool}\` is known only at run time`) : undefined;
}

/** The option that a flag names, exactly or as the unique start of a long one. */
export function findOption<Name extends string>(table: OptionTable<Name>, flag: string): Name | undefined {
  const names = Object.keys(table) as Name[];
  const exact = names.find((name) => table[name].flags.includes(flag));
  if (exact !== undefined || !flag.startsWith('--')) return exact;
  const matches = names.filter((name) => table[name].flags.some((each) => each.startsWith(flag)));
  return matches.length === 1 ? matches[0] : undefined;
}
