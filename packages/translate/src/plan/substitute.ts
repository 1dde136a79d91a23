import type { List } from '@debash/shell';
import type { Expression } from '../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../outcome.ts';
import { withoutGrouping } from './commands.ts';
import { emitChains } from './emit-list.ts';
import { chomped, inFunction, outputOf } from './output.ts';
import { readChains } from './read-list.ts';
import { type Planning, type Scope, sharedOption } from './request.ts';
import { stepsOf } from './steps.ts';

/** The output of `$(…)`, without its final newlines. */
export function substitute(
  body: List,
  scope: Scope,
  status: 'checked' | 'unread',
  outer: Planning,
): Outcome<Expression> {
  const { caller } = outer;
  const shared = sharedOption(caller);
  if (shared !== undefined)
    return decline(`\`${shared}\` applies to a command and its \`$(…)\` at once; run that first, in a call of its own`);
  if (scope.errexit && withoutGrouping(body).statements.length > 1)
    return decline('shells disagree on `set -e` inside `$(…)`; run that first, in a call of its own');
  const planning: Planning = {
    ...outer,
    caller: { ...caller, wants: 'output', stdout: 'captured', encoding: 'text', trims: false, failure: 'status' },
  };
  const read = readChains(body, scope, planning);
  if (isDeclined(read)) return read;
  const chains = read.map((chain) => ({
    ...chain,
    entries: chain.entries.map((entry) =>
      entry.kind === 'step' && status === 'unread' ? { ...entry, decisive: false } : entry,
    ),
  }));
  const complains = stepsOf(chains).some(({ stages }) =>
    stages.some(
      ({ tool, streams }) =>
        streams.stdout === 'stderr' || (streams.stderr === 'stderr' && (tool?.kind !== 'native' || tool.canFail)),
    ),
  );
  if (complains && caller.readsStderr)
    return decline('the program reads the stderr of a `$(…)`; run that first, in a call of its own');
  const program = emitChains(chains, status, { ...planning, caller: { ...planning.caller, readsStderr: false } });
  if (isDeclined(program)) return program;
  const { statements, product } = program;
  if (product.shape === 'nothing') return decline('a `$(…)` prints nothing');
  return inFunction(statements, chomped(outputOf(product, 'text')));
}
