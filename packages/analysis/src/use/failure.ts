import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import type { CallSite } from '../site.ts';
import { isAccess, isFunction, methodCall, walk } from '../syntax/nodes.ts';
import type { FailureUse } from '../use.ts';
import { parametersOf, readsArgument } from './functions.ts';
import { followRejected, followThrow } from './promises.ts';
import { resultUseOf } from './result.ts';
import { Trace } from './trace.ts';
import { followArgument, followName, followValue } from './values.ts';

/** The properties of a result that hold only output. Reading any other may tell of a failure. */
const OUTPUT_FIELDS = new Set(['stdout', 'stderr', 'output', 'all', 'pid']);
const ERROR_NAME = /^(e|ex|er|reason|\w*(err|error|exception))\d*$/i;

export const failureUseOf = memoize((site: CallSite): FailureUse => {
  const trace = new Trace();
  const noticed = followFailure(trace, site);
  const { escapes, shown } = trace.run();
  const all = escapes ? [...trace.reads, ...readsOfHandlers(site.node.getSourceFile())] : trace.reads;
  const unique = [...new Map(all.map((read) => [read.node, read])).values()];
  const reads = unique.filter(({ field }) => field !== 'toString');
  return { reads, shown: shown || trace.reads.some(({ field }) => field === 'toString'), escapes, noticed };
});

/** Starts the trace, and says whether anything learns of the failure. */
function followFailure(trace: Trace, site: CallSite): boolean {
  const { api, callback, node, via } = site;
  if (via.length > 0) trace.escape();
  else if (api.form === 'throws') trace.next(followThrow, node);
  else if (api.form === 'promise') trace.next(followRejected, node);
  else if (api.form === 'result' || api.form === 'promised-result') return followResult(trace, site);
  else {
    const { used } = resultUseOf(site);
    if (used) trace.escape();
    if (callback) followArgument(trace, callback, 0);
    return used || (callback !== undefined && readsArgument(callback, 0));
  }
  return true;
}

function followResult(trace: Trace, site: CallSite): boolean {
  const { fields, reads } = resultUseOf(site);
  if (fields === 'all') trace.escape();
  for (const { field, node } of reads) {
    if (field !== 'error') continue;
    if (isAccess(node)) trace.next(followValue, node);
    else if (ts.isBindingElement(node)) followName(trace, node.name);
    else trace.escape();
  }
  return fields === 'all' || [...fields].some((field) => !OUTPUT_FIELDS.has(field));
}

/** What the file's handlers read from errors of any origin: an error that got away may come back to one of them. */
const readsOfHandlers = memoize((file: ts.SourceFile): FailureUse['reads'] => {
  const reads: FailureUse['reads'] = [];
  const gather = (start: (trace: Trace) => void) => {
    const trace = new Trace();
    start(trace);
    reads.push(...trace.run().reads);
  };
  walk(file, (node) => {
    const name = errorNameOf(node);
    if (name) gather((trace) => followName(trace, name));
    const method = methodCall(node);
    const handler = method?.call.arguments[['catch', 'then'].indexOf(method.name)];
    if (handler) gather((trace) => followArgument(trace, handler, 0));
    return true;
  });
  return reads;
});

function errorNameOf(node: ts.Node): ts.BindingName | undefined {
  if (ts.isCatchClause(node)) return node.variableDeclaration?.name;
  const name = isFunction(node) ? parametersOf(node)[0]?.name : undefined;
  return name && ts.isIdentifier(name) && ERROR_NAME.test(name.text) ? name : undefined;
}
