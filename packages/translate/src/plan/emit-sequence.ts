import { array, literal, local, object, optionsArgument, twin } from '../code/build.ts';
import type { Expression, Statement } from '../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../outcome.ts';
import type { Checking } from './emit-processes.ts';
import { emitStep } from './emit-step.ts';
import { emitNegated } from './emit-test.ts';
import { deferred, discarded, workOf } from './output.ts';
import type { Planning, Program } from './request.ts';
import { type Chain, entriesOf, type Entry, type Joint } from './steps.ts';

interface Item {
  after: Joint;
  work: Expression;
}

/** A list as a call of the runtime's `sequence`, which keeps all that is printed. */
export function emitSequence(chains: Chain[], status: Checking, planning: Planning): Outcome<Program> {
  const { caller } = planning;
  if (
    caller.failure === 'output' &&
    (caller.stdout !== 'captured' || caller.stderr === 'ignore' || caller.stderr === 'inherit')
  ) {
    return decline('the error’s output is read, but `stdio` sends it elsewhere');
  }
  // Only a CommandError tells `sequence` that a step has failed.
  const failure = caller.failure === 'any' ? 'status' : caller.failure;
  // The stderr of a step that succeeds is part of the error of a later one.
  const wants = caller.readsStderr ? 'outcome' : caller.wants;
  const code = sequenceOf(chains, status === 'checked', { ...planning, caller: { ...caller, failure, wants } });
  if (isDeclined(code)) return code;
  const statements = entriesOf(chains).flatMap((entry): Statement[] =>
    entry.kind === 'action' && entry.variable ? [{ kind: 'let', target: entry.variable.name, value: literal('') }] : [],
  );
  return { statements, product: { shape: 'result', code, bare: true } };
}

function sequenceOf(chains: Chain[], isChecked: boolean, planning: Planning): Outcome<Expression> {
  const { async, encoding } = planning.caller;
  // What follows a chain that ends the list by failing runs only after its success.
  const stop = chains.slice(0, -1).findIndex(({ counts }) => counts);
  const [own, rest] = stop < 0 ? [chains, []] : [chains.slice(0, stop + 1), chains.slice(stop + 1)];
  const isStraight = rest.every(({ counts, entries }) => counts && entries.every(({ after }) => after !== '||'));
  const joined = isStraight ? entriesOf(rest).map((entry): Entry => ({ ...entry, after: '&&' })) : [];
  const items = mapAll([...entriesOf(own), ...joined], (entry) => itemOf(entry, planning));
  if (isDeclined(items)) return items;
  const nested = isStraight ? undefined : sequenceOf(rest, true, planning);
  if (isDeclined(nested)) return nested;
  if (nested) items.push({ after: '&&', work: deferred(nested) });

  const steps = items.map(({ after, work }) =>
    after === 'start' ? work : object({ [after === '&&' ? 'and' : 'or']: work }),
  );
  const options = {
    encoding: encoding === 'bytes' ? 'buffer' : undefined,
    check: isChecked && own.at(-1)?.counts ? undefined : false,
  };
  return twin(async, 'sequence', array(steps), ...optionsArgument(options));
}

function itemOf(entry: Entry, planning: Planning): Outcome<Item> {
  const { after } = entry;
  if (entry.kind === 'action') {
    const { variable, code: value } = entry;
    const code: Expression = variable ? { kind: 'assign', operator: '=', target: local(variable.name), value } : value;
    return { after, work: deferred(discarded(code)) };
  }
  const product = (entry.negated ? emitNegated : emitStep)(entry, 'checked', planning);
  return isDeclined(product) ? product : { after, work: deferred(workOf(product)) };
}
