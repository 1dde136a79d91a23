import { helper, literal, member, method, object } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { isDeclined, type Outcome } from '../../../outcome.ts';
import { isAnchored, regexOf, translatePattern, type TranslatedPattern } from '../../../pattern/index.ts';
import { refuse, UntranslatedAwk, type Term } from './tree.ts';
import { asText, type Typed } from './values.ts';

/** What each name stands for at one point of the program. Assignments are followed here, and leave no code. */
export interface Scope {
  /** The text that the fields come from. `BEGIN` has none. */
  record: Typed | undefined;
  /** The arguments that tell `fields` how to split. */
  separator: Expression[];
  outputSeparator: string;
  /** The fields that have been changed since. `sub` changes `$0` too only if it matches, so then that is unknown. */
  changed: ReadonlyMap<number, { value: Typed; isCertain: boolean }>;
  variables: ReadonlyMap<string, Typed>;
  /** The variables that were set before the first line. A change to one would carry over from line to line. */
  constants: ReadonlySet<string>;
  /** What `split` has filled: the text and the separator. */
  arrays: ReadonlyMap<string, { text: Expression; separator: Expression[] }>;
}

export function accepted<T>(outcome: Outcome<T>): T {
  if (isDeclined(outcome)) throw new UntranslatedAwk(outcome.reason);
  return outcome;
}

export function patternOf(term: Term, use: 'test' | 'extent'): TranslatedPattern {
  if (term.kind !== 'regex' && (term.kind !== 'string' || term.value === ''))
    return refuse('a pattern that is not a constant');
  return accepted(translatePattern(term.kind === 'regex' ? term.text : term.value, { dialect: 'awk', use }));
}

/** A space means runs of blanks, any other one character means itself, and more make a pattern. */
export function separatorOf(term: Term): Expression[] {
  if (term.kind === 'string' && term.value === ' ') return [];
  if (term.kind === 'string' && /^[\t-~]$/.test(term.value)) return [literal(term.value)];
  const pattern = patternOf(term, 'extent');
  const isPlain =
    !pattern.matchesEmpty &&
    pattern.groups === 0 &&
    !pattern.branches.some((branch) => isAnchored([branch], '^') || isAnchored([branch], '$'));
  if (!isPlain || pattern.text === ' ') return refuse('a field separator of this kind');
  return [pattern.text === undefined ? regexOf(pattern) : literal(pattern.text)];
}

function recordOf({ record }: Scope): Typed {
  return record ?? refuse('a field before the first line');
}

/** `$number`, where -1 is the last field. */
export function fieldOf(scope: Scope, number: number): Typed {
  if (number === 0) return wholeLine(scope);
  if (number < 0) requireUnchanged(scope);
  return (
    scope.changed.get(number)?.value ?? {
      type: 'input',
      code: helper('field', recordOf(scope).code, number, ...scope.separator),
    }
  );
}

export function fieldCount(scope: Scope): Typed {
  requireUnchanged(scope);
  return { type: 'integer', code: member(helper('fields', recordOf(scope).code, ...scope.separator), 'length') };
}

function requireUnchanged({ changed }: Scope): void {
  if (changed.size > 0) refuse('`NF` after a change to a field');
}

function wholeLine(scope: Scope): Typed {
  const changes = [...scope.changed];
  if (changes.length === 0) return recordOf(scope);
  if (!changes.every(([, { isCertain }]) => isCertain)) return refuse('`$0` after `sub` on a field');
  const all = helper('fields', recordOf(scope).code, ...scope.separator);
  const isRejoined = changes.every(
    ([number, { value }]) =>
      number === 1 && JSON.stringify(value) === JSON.stringify(fieldOf({ ...scope, changed: new Map() }, 1)),
  );
  const entries = Object.fromEntries(changes.map(([number, { value }]) => [number, asText(value)]));
  return {
    type: 'edited',
    code: method(isRejoined ? all : helper('withFields', all, object(entries)), 'join', scope.outputSeparator),
  };
}
