import { array, awaited, helper, member, object, optionsArgument, twin, type Operand } from '../../code/build.ts';
import type { Expression } from '../../code/syntax.ts';
import { decline, type Outcome } from '../../outcome.ts';
import { looseOf, stringOf } from '../../tools/argument.ts';
import { textStream } from '../../tools/stream.ts';
import { argumentItems, argumentList } from './argument-list.ts';
import { environmentOf } from '../read/environment.ts';
import type { Destination, Streams } from '../read/follow-redirects.ts';
import type { Caller, Planning, Product } from '../request.ts';
import type { Stage } from '../read/stage.ts';
import { throwsOnAnyStatus, type Verdict, verdictOn } from '../choose/statuses.ts';
import type { Checking, Step } from '../steps.ts';

/** The stages of a step that are processes. */
export interface Run {
  step: Step;
  processes: Stage[];
  input: Expression | undefined;
  checking: Checking;
  encoding: 'text' | 'bytes';
}

type Options = Record<string, Operand | undefined>;

interface Checks {
  call: Options;
  stages: Options[];
}

/** One call of the runtime that starts the stages, with pipes between them. */
export function emitOnRuntime(run: Run, planning: Planning): Outcome<Product> {
  const { step, processes, checking } = run;
  const { caller } = planning;
  const [first] = processes;
  if (first === undefined) return { shape: 'nothing', code: undefined };
  if (step.stages.slice(1).some(({ streams }) => typeof streams.stdin === 'object' && 'text' in streams.stdin))
    return decline('a here-document in the middle of a pipeline needs the shell');
  if (step.enters && checking !== 'checked')
    return decline('the command goes on if its `cd` fails; use the `cwd` option');
  const opensFile = ({ streams }: Stage) =>
    Object.values(streams).some((each) => typeof each === 'object' && 'file' in each);
  if (('uid' in caller.limits || 'gid' in caller.limits) && processes.some(opensFile))
    return decline('the shell opens the file of its redirect as another user');
  const { captures, stdout } = endsOf(run, caller);
  const isRedirected = processes.some(({ streams }) => streams.stderr !== 'stderr');
  if (captures && caller.readsStderr && (caller.stderr === 'ignore' || (caller.stderr === 'inherit' && isRedirected)))
    return decline('the error’s `stderr` is read, but `stdio` sends it elsewhere');

  const verdicts = processes.map((stage) => verdictOn(stage, step, checking, planning));
  const checks = checksFor(verdicts, planning);
  const usualStdout = captures ? 'captured' : 'inherit';
  const forwards = captures && caller.stderr !== 'captured' && caller.failure !== 'output';
  const usualStderr = forwards ? 'forward' : usualStdout;
  const hasUsualStreams = stdout === usualStdout && caller.stderr === usualStderr;
  if (processes.length > 1 || caller.callsBack || (!hasUsualStreams && isCrossed(first.streams)))
    return emitSeveral(run, first, checks, planning);

  const startedBy = (name: string, redirects: Options) => {
    const shared = sharedOptions(run, first, usualStderr, caller);
    const options = optionsArgument({ ...shared, ...definedIn(redirects), ...checks.call, ...checks.stages[0] });
    const args = first.args.length + options.length > 0 ? [argumentList(first.args)] : [];
    return twin(caller.async, name, looseOf(first.program), ...args, ...options);
  };
  const redirects = redirectsOf(first.streams);
  const isRead = caller.wants === 'output' || first !== step.stages.at(-1);
  if (forwards && hasUsualStreams && isRead && isMerging(first.streams)) {
    const code = member(startedBy('capture2e', { ...redirects, stderr: undefined }), 'output');
    return run.encoding === 'text' ? textStream(code) : { shape: 'bytes', code };
  }
  const name = forwards ? 'capture2' : captures ? 'capture3' : 'system';
  return { shape: captures ? 'result' : 'nothing', code: startedBy(name, redirects) };
}

function emitSeveral(run: Run, first: Stage, checks: Checks, { caller }: Planning): Product {
  const { captures } = endsOf(run, caller);
  const shared = sharedOptions(run, first, captures ? 'captured' : 'inherit', caller);
  const stages = run.processes.map((stage, at) => {
    const env = sharesScope(run) ? undefined : environmentOf(stage.scope, caller);
    const own = { env, ...redirectsOf(stage.streams), ...checks.stages[at] };
    return array([looseOf(stage.program), ...argumentItems(stage.args), ...optionsArgument(own)]);
  });
  if (caller.callsBack) {
    // `execPipeline` checks unless it is told not to.
    const { check = false } = checks.call;
    const options = optionsArgument({ ...shared, check: check === true ? undefined : check });
    return { shape: 'result', code: awaited(helper('execPipeline', array(stages), ...options)) };
  }
  const name = captures ? 'capturePipeline' : 'pipeline';
  const code = twin(caller.async, name, array(stages), ...optionsArgument({ ...shared, ...checks.call }));
  return { shape: captures ? 'result' : 'nothing', code };
}

/** Where the last process prints, and whether the call captures anything. */
function endsOf({ step, processes }: Run, caller: Caller): { stdout: Caller['stdout']; captures: boolean } {
  const stdout = processes.at(-1) === step.stages.at(-1) ? caller.stdout : 'captured';
  return { stdout, captures: stdout === 'captured' || caller.stderr === 'captured' || caller.stderr === 'forward' };
}

function sharesScope({ processes }: Run): boolean {
  return new Set(processes.map(({ scope }) => scope)).size === 1;
}

/** The options of the whole call. `usualStderr` is what its function does with that stream unless it is told. */
function sharedOptions(run: Run, first: Stage, usualStderr: Caller['stderr'], caller: Caller): Options {
  const { captures, stdout } = endsOf(run, caller);
  const input = inputOf(first, run, caller);
  return {
    cwd: first.scope.cwd,
    env: sharesScope(run) ? environmentOf(first.scope, caller) : undefined,
    input,
    stdin: input ? undefined : stdinOf(caller.stdin, captures),
    stdout: stdout === (captures ? 'captured' : 'inherit') ? undefined : stdout,
    stderr: caller.stderr === usualStderr ? undefined : caller.stderr,
    encoding: captures && run.encoding === 'bytes' ? 'buffer' : undefined,
    ...caller.limits,
  };
}

/**
 * The `check` of the call and of each stage. A failure that stays hidden gets no `check: false`, so that it is still
 * reported.
 */
function checksFor(verdicts: readonly Verdict[], { caller }: Planning): Checks {
  const successCodes = (verdict: Verdict) =>
    'answers' in verdict && verdict.answers.length > 0 ? array([0, ...verdict.answers]) : undefined;
  const last = verdicts.at(-1);
  const inner = verdicts.slice(0, -1);
  if (last?.kind === 'raised' && inner.every(throwsOnAnyStatus))
    return { call: { check: true }, stages: verdicts.map((each) => definedIn({ successCodes: successCodes(each) })) };

  const isMeant = verdicts.every(({ kind }) => kind === 'ignored' || kind === 'sure');
  const unchecked = 'timeout' in caller.limits ? 'timeout' : isMeant ? false : undefined;
  const ownCheck = (verdict: Verdict, at: number): Options => {
    const isLast = at === inner.length;
    if (verdict.kind === 'raised')
      return definedIn({ check: isLast ? undefined : true, successCodes: successCodes(verdict) });
    return verdict.kind === 'ignored' && !isMeant ? { check: false } : {};
  };
  return { call: { check: last?.kind === 'raised' ? 'last' : unchecked }, stages: verdicts.map(ownCheck) };
}

function definedIn(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

function isMerging({ stdout, stderr }: Streams): boolean {
  return stdout === 'stdout' && stderr === 'stdout';
}

/** Such a redirect refers to where the other stream would have gone, which the call's options must then leave alone. */
function isCrossed({ stdout, stderr }: Streams): boolean {
  return stdout === 'stderr' || (stderr === 'stdout' && stdout !== 'stdout');
}

function inputOf({ streams: { stdin } }: Stage, { input }: Run, caller: Caller): Expression | undefined {
  if (typeof stdin === 'object' && 'text' in stdin) return stringOf(stdin.text);
  return stdin === 'pipe' ? (input ?? caller.input?.code) : undefined;
}

function stdinOf(stdin: 'empty' | 'inherit', captures: boolean): string | undefined {
  if (stdin === 'inherit') return captures ? 'inherit' : undefined;
  return captures ? undefined : 'ignore';
}

function redirectsOf({ stdin, stdout, stderr }: Streams): Options {
  const isMerged = stderr === stdout && stderr !== 'nowhere' && stderr !== 'stderr';
  const file = typeof stdin === 'object' && 'file' in stdin ? object({ file: stringOf(stdin.file) }) : undefined;
  return {
    stdin: stdin === 'empty' ? 'ignore' : file,
    stdout: stdout === 'stdout' ? undefined : destinationOption(stdout),
    stderr: isMerged ? 'stdout' : stderr === 'stderr' ? undefined : destinationOption(stderr),
  };
}

function destinationOption(destination: Destination): Operand {
  if (typeof destination === 'object')
    return object({ file: stringOf(destination.file), append: destination.append || undefined });
  return { stdout: 'output', stderr: 'stderr', nowhere: 'ignore' }[destination];
}
