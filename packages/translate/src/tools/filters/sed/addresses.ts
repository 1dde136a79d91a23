import { binary, helper, literal, member, optionsArgument } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../../outcome.ts';
import { lineTest, translatePattern, type PatternOptions, type TranslatedPattern } from '../../../pattern/index.ts';
import { ALL, allOf, anyOf, INDEX, LINE, negated, perLine } from '../shared/line-code.ts';
import { keeping, type Step } from '../shared/steps.ts';
import type { Address, Command, SedPattern } from './parse.ts';

export type Dialect = 'basic' | 'extended';

/** The lines that a command applies to: by a test of each line alone, or from one line through a later one. */
export type Selector =
  | { kind: 'all' }
  | { kind: 'test'; test: Expression }
  | { kind: 'range'; opens: Expression; closes: Expression; inverted: boolean };

const LAST_INDEX = binary(member(ALL, 'length'), '-', 1);

export function patternOf(
  { text, ignoreCase }: SedPattern,
  dialect: Dialect,
  use: PatternOptions['use'],
): Outcome<TranslatedPattern> {
  if (text === '') return decline('an empty pattern in `sed` stands for the last one used, which is not translated');
  return translatePattern(text, { dialect, use, ignoreCase });
}

export function selectorOf({ from, to, inverted }: Command, dialect: Dialect): Outcome<Selector> {
  const tested = (test: Expression): Selector => ({ kind: 'test', test: inverted ? negated(test) : test });
  if (from === undefined) return inverted ? decline('`!` with no address in `sed` is not translated') : { kind: 'all' };
  if (from.kind === 'line' && to?.kind === 'last') return tested(binary(INDEX, '>=', from.number - 1));
  if (from.kind === 'line' && to?.kind === 'line' && to.number > from.number) {
    const end = binary(INDEX, '<', to.number);
    return tested(from.number === 1 ? end : allOf([binary(INDEX, '>=', from.number - 1), end]));
  }
  const opens = testOf(from, dialect);
  if (isDeclined(opens)) return opens;
  if (to === undefined || (from.kind === 'line' && to.kind === 'line')) return tested(opens);
  if (to.kind === 'line') return decline('a range from a pattern to a line number in `sed` is not translated');
  const closes = to.kind === 'last' ? literal(false) : testOf(to, dialect);
  return isDeclined(closes) ? closes : { kind: 'range', opens, closes, inverted };
}

function testOf(address: Address, dialect: Dialect): Outcome<Expression> {
  if (address.kind !== 'pattern')
    return binary(INDEX, '===', address.kind === 'last' ? LAST_INDEX : address.number - 1);
  const pattern = patternOf(address, dialect, 'test');
  return isDeclined(pattern) ? pattern : lineTest(pattern, LINE);
}

export function opposite(selector: Selector): Selector {
  if (selector.kind === 'range') return { ...selector, inverted: !selector.inverted };
  return { kind: 'test', test: selector.kind === 'all' ? literal(false) : negated(selector.test) };
}

/** The step that keeps the selected lines, unless those are all. */
export function selecting(selector: Selector): Step[] {
  if (selector.kind === 'all') return [];
  if (selector.kind === 'range') {
    const options = optionsArgument({ invert: selector.inverted || undefined });
    return [
      { method: 'filter', args: [helper('between', perLine(selector.opens), perLine(selector.closes), ...options)] },
    ];
  }
  const { test } = selector;
  if (test.kind !== 'binary' || test.right !== LAST_INDEX) return [keeping(test)];
  return [{ method: 'slice', args: test.operator === '===' ? [-1] : [0, -1] }];
}

/** One selector for the lines that all the selectors take, or any of them, if each is a test of one line. */
export function combined(selectors: readonly Selector[], how: 'all' | 'any'): Selector | undefined {
  const tests = selectors.flatMap((selector) => (selector.kind === 'test' ? [selector.test] : []));
  if (tests.length < selectors.length) return undefined;
  return { kind: 'test', test: how === 'all' ? allOf(tests) : anyOf(tests) };
}
