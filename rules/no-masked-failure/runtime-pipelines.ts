import { type CallSite, listedWords, propertyName, unwrap } from '@debash/analysis';
import { programOf } from '@debash/programs';
import { RUNTIME } from '@debash/translate';
import { ts } from 'ts-morph';
import type { Report } from '../rule.ts';
import { rangeOfNode } from '../shared/call.ts';
import { code } from '../shared/wording.ts';

const DECLINED = 'only its author knows whether that failure is routine';

/** Under `check: 'last'` a pipeline of the runtime hides what a shell would, except where a stage has its own `check`. */
export function uncheckedStages({ api, options, via, commandNodes: [list] }: CallSite): Report[] {
  const checksOnlyLast = api.module === RUNTIME && options.properties.get('check')?.constant?.value === 'last';
  if (!checksOnlyLast || !list || via.length > 0) return [];
  const stages = listedWords(list).slice(0, -1);
  const reports = stages.flatMap(({ node }): Report[] => {
    if (!node || !ts.isArrayLiteralExpression(node)) return [];
    const last = node.elements.at(-1);
    const own = last && unwrap(last);
    const keys =
      own && ts.isObjectLiteralExpression(own) ? own.properties.map(({ name }) => propertyName(name)) : undefined;
    const words = listedWords(node).slice(0, keys ? -1 : undefined);
    const { name, failure, steady, filtersInput } = programOf(words.map(({ text }) => text));
    const isDecided = keys?.some((key) => key === 'check' || key === undefined);
    if (isDecided || failure === 'none' || steady || (filtersInput && !keys?.includes('stdin'))) return [];
    const message =
      `If ${code(name)} fails, the failure is lost: \`check: 'last'\` heeds only the last stage. ` +
      'Give this one `{ check: true }`, or `{ check: false }` if it may fail.';
    return [
      { range: rangeOfNode(node.getSourceFile() === list.getSourceFile() ? node : list), message, declined: DECLINED },
    ];
  });
  return reports.slice(0, 1);
}
