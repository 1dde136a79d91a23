import { array, object, optionsArgument, twin, type Operand } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import { decline, type Outcome } from '../outcome.ts';
import { answersOf } from '../status.ts';
import { looseOf, stringOf } from '../tools/argument.ts';
import { argumentItems, argumentList } from './programs.ts';
import { environmentOf } from './environment.ts';
import type { Destination, Streams } from './redirects.ts';
import type { Planning, Product } from './request.ts';
import type { Stage } from './stage.ts';
import { mayFail, type Step } from './steps.ts';

/** `ignored`: the author chose to go on. `unread`: the shell drops the status, perhaps against the author's wish. */
export type Checking = 'checked' | 'ignored' | 'unread';

export interface Run {
  step: Step;
  processes: Stage[];
  input: Expression | undefined;
  checking: Checking;
  encoding: 'text' | 'bytes';
}

type Options = Record<string, Operand | undefined>;

/** One call of the runtime that starts the stages, with pipes between them. */
export function emitProcesses(run: Run, planning: Planning): Outcome<Product> {
  const { step, processes, checking } = run;
  const { caller } = planning;
  const [first] = processes;
  const last = processes.at(-1);
  if (first === undefined || last === undefined) return { shape: 'nothing', code: undefined };
  if (step.stages.slice(1).some(({ streams }) => typeof streams.stdin === 'object' && 'text' in streams.stdin)) {
    return decline('a here-document in the middle of a pipeline needs the shell');
  }

  const feedsFilter = last !== step.stages.at(-1);
  const stdout = feedsFilter ? 'captured' : caller.stdout;
  const captures = stdout === 'captured' || caller.stderr === 'captured' || caller.stderr === 'forward';
  const isRedirected = processes.some(({ streams }) => streams.stderr !== 'stderr');
  if (captures && caller.readsStderr && (caller.stderr === 'ignore' || (caller.stderr === 'inherit' && isRedirected)))
    return decline('the error’s `stderr` is read, but `stdio` sends it elsewhere');
  const checks = processes.map((stage) => checkOf(stage, step, checking));
  const keepsStderr = caller.stderr === 'captured' || caller.wants === 'outcome' || caller.failure === 'output';

  const check = checks.some((each) => each.check !== false);
  const usualStdout = captures ? 'captured' : 'inherit';
  const ownStderr = captures && !keepsStderr ? 'forward' : usualStdout;
  const hasUsualStreams = stdout === usualStdout && caller.stderr === ownStderr;
  const isSingle = processes.length === 1 && (hasUsualStreams || !isCrossed(first.streams));
  const usualStderr = isSingle ? ownStderr : usualStdout;
  const input = inputOf(first, run, planning);
  const sharesScope = processes.every(({ scope }) => scope === first.scope);
  const shared: Options = {
    cwd: first.scope.cwd,
    env: sharesScope ? environmentOf(first.scope, caller) : undefined,
    input,
    stdin: input ? undefined : stdinOf(caller.stdin, captures),
    stdout: stdout === usualStdout ? undefined : stdout,
    stderr: caller.stderr === usualStderr ? undefined : caller.stderr,
    encoding: captures && run.encoding === 'bytes' ? 'buffer' : undefined,
    ...caller.limits,
  };
  const ending = { check: check || uncheckedOption(run, planning) };

  if (isSingle) {
    const own = Object.entries(redirectsOf(first.streams)).filter(([, value]) => value !== undefined);
    const options = optionsArgument({
      ...shared,
      ...Object.fromEntries(own),
      ...ending,
      successCodes: checks[0]?.successCodes,
    });
    const name = captures ? (usualStderr === 'forward' ? 'capture2' : 'capture3') : 'system';
    const args = first.args.length > 0 || options.length > 0 ? [argumentList(first.args)] : [];
    return productOf(twin(caller.async, name, looseOf(first.program), ...args, ...options), captures);
  }

  const stages = processes.map((stage, at) => {
    const env = sharesScope ? undefined : environmentOf(stage.scope, caller);
    const own = { env, ...redirectsOf(stage.streams), ...(check ? checks[at] : {}) };
    return array([looseOf(stage.program), ...argumentItems(stage.args), ...optionsArgument(own)]);
  });
  const options = optionsArgument({ ...shared, ...ending });
  return productOf(twin(caller.async, captures ? 'capturePipeline' : 'pipeline', array(stages), ...options), captures);
}

/** Without `check`, the status is reported as unread, which it is unless the author meant to go on. */
function uncheckedOption({ step, processes, checking }: Run, { caller }: Planning): 'timeout' | false | undefined {
  if ('timeout' in caller.limits) return 'timeout';
  const isExpected = processes.some((stage) => mayFail(stage, step) || answersOf(stage.command).length > 0);
  return checking === 'unread' && !isExpected ? undefined : false;
}

/** Such a redirect refers to where the other stream would have gone, which the call's options must then leave alone. */
function isCrossed({ stdout, stderr }: Streams): boolean {
  return stdout === 'stderr' || (stderr === 'stdout' && stdout !== 'stdout');
}

function productOf(code: Expression, captures: boolean): Product {
  return captures ? { shape: 'result', code, bare: false } : { shape: 'nothing', code };
}

/** How a stage's status is judged: the last as it was, an inner one unless it is an answer or was expected. */
function checkOf(stage: Stage, step: Step, checking: Checking): { check?: false; successCodes?: Expression } {
  if (checking !== 'checked') return { check: false };
  if (stage === step.stages.at(-1) || step.pipefail) return {};
  if (!raisesFailureOf(stage, step)) return { check: false };
  const answers = answersOf(stage.command);
  return answers.length > 0 ? { successCodes: array([0, ...answers]) } : {};
}

export function raisesFailureOf(stage: Stage, step: Step): boolean {
  return stage === step.stages.at(-1) || step.pipefail || (step.decisive && !mayFail(stage, step));
}

function inputOf({ streams: { stdin } }: Stage, { input }: Run, { caller }: Planning): Expression | undefined {
  if (typeof stdin === 'object' && 'text' in stdin) return stringOf(stdin.text);
  return stdin === 'pipe' ? (input ?? caller.input?.code) : undefined;
}

function stdinOf(stdin: 'empty' | 'inherit', captures: boolean): string | undefined {
  if (stdin === 'inherit') return captures ? 'inherit' : undefined;
  return captures ? undefined : 'ignore';
}

function redirectsOf({ stdin, stdout, stderr }: Streams): Options {
  const isMerged = stderr === stdout && stderr !== 'nowhere' && stderr !== 'stderr';
  return {
    stdin:
      stdin === 'empty'
        ? 'ignore'
        : typeof stdin === 'object' && 'file' in stdin
          ? object({ file: stringOf(stdin.file) })
          : undefined,
    stdout: stdout === 'stdout' ? undefined : destinationOption(stdout),
    stderr: isMerged ? 'stdout' : stderr === 'stderr' ? undefined : destinationOption(stderr),
  };
}

function destinationOption(destination: Destination): Operand {
  if (typeof destination === 'object')
    return object({ file: stringOf(destination.file), append: destination.append || undefined });
  return { stdout: 'output', stderr: 'stderr', nowhere: 'ignore' }[destination];
}
