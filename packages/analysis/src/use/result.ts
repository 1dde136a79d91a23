import type { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import type { CallSite } from '../site.ts';
import type { ResultUse } from '../use.ts';
import { readsArgument } from './functions.ts';
import { followFulfilled } from './promises.ts';
import { Trace } from './trace.ts';
import { followValue } from './values.ts';

export const resultUseOf = memoize((site: CallSite): ResultUse => {
  const { api, callback, node, via } = site;
  const trace = new Trace();
  // What a wrapper returns, and how, is its own affair.
  if (via.length > 0) trace.escape();
  else trace.next(api.form === 'promise' || api.form === 'promised-result' ? followFulfilled : followValue, node);
  const { used, reads, shown, escapes, promiseInspected } = trace.run();
  const callbackReads = (index: number) => via.length > 0 || (callback !== undefined && readsArgument(callback, index));
  return {
    used,
    fields: shown || escapes ? 'all' : new Set(reads.map(({ field }) => field)),
    reads,
    callbackReads: { stdout: callbackReads(1), stderr: callbackReads(2) },
    promiseInspected: promiseInspected || via.length > 0,
  };
});

/** What is done with the value of any expression that does not give a promise. */
export function useOfValue(expression: ts.Expression): Pick<Trace, 'reads' | 'used' | 'shown' | 'escapes'> {
  const trace = new Trace();
  trace.next(followValue, expression);
  return trace.run();
}
