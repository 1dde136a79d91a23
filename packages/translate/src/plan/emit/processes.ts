import { awaited, builtin } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { isDeclined, type Outcome } from '../../outcome.ts';
import { textStream } from '../../tools/stream.ts';
import { emitOnRuntime, type Run } from './runtime-call.ts';
import { callOf, circumstancesOf, launchOf, ownStarterFor, starterFor, statusLaunchOf } from '../choose/launch.ts';
import { failsOnlyByStatus, type Planning, type Product, sharedOption } from '../request.ts';
import type { Stage } from '../read/stage.ts';
import { throwsOnAnyStatus, verdictOn } from '../choose/statuses.ts';

/** One call that starts the stages: of Node's own function where that will do, and else of the runtime. */
export function emitProcesses(run: Run, planning: Planning): Outcome<Product> {
  const [first, second, ...others] = run.processes;
  const isFew = first !== undefined && others.length === 0 && !planning.caller.callsBack;
  const plain = isFew && (second ? emitOneIntoOther(first, second, run, planning) : emitLaunch(first, run, planning));
  return plain || emitOnRuntime(run, planning);
}

/** What prints little can run to its end first, and be the other's `input`. */
function emitOneIntoOther(first: Stage, second: Stage, run: Run, planning: Planning): Product | undefined {
  const { caller } = planning;
  const isSimple =
    !caller.async && caller.failure === 'any' && sharedOption(caller) === undefined && run.checking === 'checked';
  if (
    !isSimple ||
    first.facts.prints !== 'little' ||
    first.streams.stdout !== 'stdout' ||
    second.streams.stdin !== 'pipe'
  )
    return undefined;
  const output = emitLaunch(first, { ...run, encoding: 'bytes' }, planning);
  return output && emitLaunch(second, { ...run, input: output.code }, planning);
}

function emitLaunch(stage: Stage, run: Run, planning: Planning): Product | undefined {
  const { step, input, checking, encoding } = run;
  const { caller } = planning;
  const feedsFilter = stage !== step.stages.at(-1);
  const isPrinted = feedsFilter || (caller.wants === 'output' && stage.streams.stdout === 'stdout');
  if (checking === 'unread' && !isPrinted) {
    const code = emitStatusCall(stage, input, planning);
    return code && { shape: 'nothing', code };
  }
  if (!throwsOnAnyStatus(verdictOn(stage, step, checking, planning)) || checking !== 'checked') return undefined;
  const launch = launchOf(stage, { feedsFilter, input, encoding }, caller);
  const starter = launch && starterFor([launch.facts], caller.starters, circumstancesOf(launch, caller));
  if (!launch || !starter || isDeclined(starter)) return undefined;
  const code = callOf(starter, launch, caller);
  if (!isPrinted) return { shape: 'nothing', code: caller.async ? awaited(code) : code };
  if (caller.async) return { shape: 'result', code: awaited(code) };
  return encoding === 'text' ? textStream(code) : { shape: 'bytes', code };
}

/** A call of `spawnSync`, for a program of which at most the status is wanted. */
export function emitStatusCall(
  stage: Stage,
  input: Expression | undefined,
  { caller }: Planning,
): Expression | undefined {
  const launch = caller.async || !failsOnlyByStatus(caller) ? undefined : statusLaunchOf(stage, input, caller);
  if (!launch || isDeclined(ownStarterFor([launch.facts], caller.starters, circumstancesOf(launch, caller))))
    return undefined;
  return callOf(builtin('node:child_process', 'spawnSync'), launch, caller);
}
