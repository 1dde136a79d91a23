import { array, conditional, helper, method, object, template } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../../outcome.ts';
import type { SingleArgument } from '../../argument.ts';
import { readCounts } from '../shared/filter.ts';
import { LINE, LINE_NUMBER, perLine } from '../shared/line-code.ts';
import type { Options } from './options.ts';
import { readSelection, type Selection } from './selection.ts';

/** What grep looks for in one input, and what it prints of it. */
export interface Search extends Selection {
  prints: 'nothing' | 'name' | 'count' | 'lines';
  max: number | undefined;
  numbered: boolean;
  context: { before: number | undefined; after: number | undefined } | undefined;
}

export function readSearch(name: string, patterns: readonly SingleArgument[], options: Options): Outcome<Search> {
  const counts = readCounts(name, options, ['max', 'context', 'before', 'after']);
  if (isDeclined(counts)) return counts;
  const [max, around, before = around, after = around] = counts;
  if (max === 0) return decline(`\`${name} -m 0\` does not read its input`);

  const prints = printsOf(options);
  const context = prints === 'lines' && (before ?? after) !== undefined ? { before, after } : undefined;
  const numbered = prints === 'lines' && options.has('number');
  const wantsMatches = prints === 'lines' && options.has('only');
  if (wantsMatches && (context || numbered || options.has('invert'))) {
    return decline(`\`${name} -o\` is not translated together with \`-n\`, \`-v\` or context`);
  }
  const selection = readSelection(name, patterns, options, wantsMatches);
  return isDeclined(selection) ? selection : { ...selection, prints, max, numbered, context };
}

function printsOf(options: Options): Search['prints'] {
  if (options.has('quiet')) return 'nothing';
  if (options.has('list')) return 'name';
  return options.has('count') ? 'count' : 'lines';
}

/** The lines to print or to count. With `-o` they are the matches, the empty ones included. */
export function foundIn(lines: Expression, { predicate, test, matches, max, numbered, context }: Search): Expression {
  if (context || (numbered && !test)) {
    return helper(
      'withContext',
      lines,
      predicate,
      object({ ...context, maxCount: max, numbered: numbered || undefined }),
    );
  }
  if (matches && max === undefined) return method(lines, 'flatMap', perLine(matches.code));
  const selected =
    numbered && test
      ? method(lines, 'flatMap', perLine(conditional(test, array([template(LINE_NUMBER, ':', LINE)]), array([]))))
      : method(lines, 'filter', predicate);
  const limited = max === undefined ? selected : method(selected, 'slice', 0, max);
  return matches ? method(limited, 'flatMap', perLine(matches.code)) : limited;
}
