import type { List } from '@debash/shell';
import { chomped } from '../../code/simplify/index.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import { noteRaised } from '../changes.ts';
import { withoutGrouping } from './simple-commands.ts';
import { emitChains } from '../emit/list.ts';
import { outputOf } from '../emit/output.ts';
import { readChains } from './chains.ts';
import { type Planning, type Scope, sharedOption, withCaller } from '../request.ts';
import { fateOfStage } from '../choose/statuses.ts';
import { type Chain, entriesOf, stepsOf } from '../steps.ts';

/** The output of `$(…)`, without its final newlines. */
export function substitute(
  body: List,
  scope: Scope,
  raises: 'always' | 'faults' | undefined,
  outer: Planning,
): Outcome<Expression> {
  const { caller } = outer;
  const apart = (reason: string) => decline(`${reason}; run that first, in a call of its own`);
  const shared = sharedOption(caller);
  if (shared !== undefined) return apart(`\`${shared}\` applies to a command and its \`$(…)\` at once`);
  if (scope.errexit && withoutGrouping(body).statements.length > 1)
    return apart('shells disagree on `set -e` inside `$(…)`');
  const failure = caller.failure === 'any' ? 'any' : 'status';
  const planning = withCaller(outer, {
    wants: 'output',
    stdout: 'captured',
    encoding: 'text',
    trims: false,
    failure,
    callsBack: false,
  });

  const chains = readRaising(body, scope, raises, planning);
  if (isDeclined(chains)) return chains;
  const complains = stepsOf(chains)
    .flatMap(({ stages }) => stages)
    .some(
      ({ tool, streams }) =>
        streams.stdout === 'stderr' || (streams.stderr === 'stderr' && (tool?.kind !== 'native' || tool.canFail)),
    );
  if (complains && caller.readsStderr) return apart('the program reads the stderr of a `$(…)`');
  const program = emitChains(chains, withCaller(planning, { readsStderr: false }));
  if (isDeclined(program)) return program;
  const { statements, product } = program;
  if (statements.length > 0) return apart('a `$(…)` holds several commands');
  return product.shape === 'nothing' ? decline('a `$(…)` prints nothing') : chomped(outputOf(product, 'text'));
}

/** The shell drops the status of a `$(…)` in a command's words, so that counts only where a failure is raised. */
function readRaising(
  body: List,
  scope: Scope,
  raises: 'always' | 'faults' | undefined,
  planning: Planning,
): Outcome<Chain[]> {
  if (raises === 'always') return readChains(body, scope, planning);
  const chains = readChains(body, scope, planning, false);
  if (isDeclined(chains)) return chains;
  if (chains.some(({ checking }) => checking === 'checked'))
    return decline('a `$(…)` may end early; run that first, in a call of its own');
  const [step, ...others] = entriesOf(chains);
  const isAlone = step?.kind === 'step' && others.length === 0 && !step.negated && chains[0]?.checking === 'unread';
  const last = isAlone ? step.stages.at(-1) : undefined;
  if (!raises || !isAlone || !last || last.facts.answers.length > 0) return chains;
  const fate = fateOfStage(last, step, planning);
  if (fate === 'expected') return chains.map((chain) => ({ ...chain, checking: 'ignored' }));
  if (fate === 'routine' && !planning.raisesAll) return chains;
  if (fate !== 'none') noteRaised(last, fate === 'raise', planning);
  return [{ entries: [{ ...step, decisive: true }], checking: 'checked' }];
}
