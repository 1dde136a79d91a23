import {
  array,
  arrow,
  binary,
  global,
  helper,
  index,
  local,
  method,
  optionsArgument,
  template,
} from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../../outcome.ts';
import { lineTest, regexOf, translatePattern, type Dialect, type PatternOptions } from '../../../pattern/index.ts';
import { looseOf, stringOf, type SingleArgument } from '../../argument.ts';
import { LINE, negated, perLine } from '../shared/line-code.ts';
import type { Options } from './options.ts';

/** Which lines grep selects. */
export interface Selection {
  /** A callback for `filter`. */
  predicate: Expression;
  /** The same as a test of `line`, if the pattern is known. */
  test?: Expression;
  /** With `-o`: the matches in `line`, and whether some may be empty. */
  matches?: { code: Expression; mayBeEmpty: boolean };
  canFail: boolean;
}

const DIALECTS = ['basic', 'extended', 'fixed', 'perl'] as const;
const DIALECT_OF_NAME: Readonly<Record<string, Dialect>> = { egrep: 'extended', fgrep: 'fixed' };

export function readSelection(
  name: string,
  patterns: readonly SingleArgument[],
  options: Options,
  wantsMatches: boolean,
): Outcome<Selection> {
  const dialects = new Set([DIALECT_OF_NAME[name] ?? [], DIALECTS.filter((each) => options.has(each))].flat());
  if (dialects.size > 1) return decline(`\`${name}\` is given more than one kind of pattern`);
  const [dialect = 'basic'] = dialects;
  const whole = options.has('line') ? 'line' : options.has('word') ? 'word' : undefined;
  const reading: PatternOptions = {
    dialect,
    whole,
    ignoreCase: options.has('ignoreCase'),
    use: wantsMatches ? 'extent' : 'test',
  };
  const texts = patterns.flatMap((pattern) => (pattern.kind === 'text' ? [pattern.text] : []));
  return texts.length === patterns.length
    ? fromTexts(texts.join('\n').split('\n'), reading, options.has('invert'))
    : fromValues(patterns, reading, options.has('invert'));
}

function fromTexts(texts: readonly string[], reading: PatternOptions, invert: boolean): Outcome<Selection> {
  if (reading.dialect === 'perl' && texts.length > 1) return decline('`grep -P` takes only one pattern');
  if (invert && texts.includes('')) return decline('`grep -v` with an empty pattern does not read its input');
  const pattern = translatePattern(texts, { ...reading, use: 'test' });
  if (isDeclined(pattern)) return pattern;
  const test = invert ? negated(lineTest(pattern, LINE)) : lineTest(pattern, LINE);
  const selection = { predicate: perLine(test), test, canFail: false };
  if (reading.use === 'test') return selection;

  const exact = translatePattern(texts, reading);
  if (isDeclined(exact)) return exact;
  const [regex, kept] = [regexOf(exact, 'g'), exact.keptGroup];
  const code =
    kept === undefined
      ? binary(method(LINE, 'match', regex), '??', array([]))
      : method(
          global('Array'),
          'from',
          method(LINE, 'matchAll', regex),
          arrow(['match'], binary(index(local('match'), kept), '??', '')),
        );
  return { ...selection, matches: { code, mayBeEmpty: exact.matchesEmpty } };
}

function fromValues(patterns: readonly SingleArgument[], reading: PatternOptions, invert: boolean): Outcome<Selection> {
  const { dialect, use, ignoreCase, whole } = reading;
  if (dialect === 'perl' || use !== 'test') {
    return decline(`\`grep ${dialect === 'perl' ? '-P' : '-o'}\` is given a pattern that is known only at run time`);
  }
  const [first] = patterns;
  const text =
    first && patterns.length === 1
      ? looseOf(first)
      : template(...patterns.flatMap((each) => ['\n', stringOf(each)]).slice(1));
  const isPlain = dialect === 'fixed' && !ignoreCase && whole === undefined;
  const flags = {
    extended: dialect === 'extended',
    fixed: dialect === 'fixed' && !isPlain,
    ignoreCase,
    wholeWord: whole === 'word',
    wholeLine: whole === 'line',
    invert,
  };
  const set = optionsArgument(Object.fromEntries(Object.entries(flags).filter(([, isSet]) => isSet)));
  return { predicate: helper(isPlain ? 'containing' : 'matching', text, ...set), canFail: dialect !== 'fixed' };
}
