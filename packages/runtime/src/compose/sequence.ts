import { CommandError } from '../error.ts';
import { isExitFailure, printedBy, withOutput } from './attempt.ts';

/** A function by itself always runs, as after `;`. `and` runs after a success and `or` after a failure. */
export type SequenceStep = (() => unknown) | { and: () => unknown } | { or: () => unknown };

export interface SequenceOptions {
  encoding?: 'utf8' | 'buffer';
  /** With `false`, a failure of the last step that ran is not thrown either. */
  check?: boolean;
}

export interface SequenceOutput<Options> {
  stdout: Options extends { encoding: 'buffer' } ? Buffer : string;
  stderr: Options extends { encoding: 'buffer' } ? Buffer : string;
}

interface SequenceState {
  results: unknown[];
  failure: CommandError | undefined;
}

/** Runs steps as a shell runs a list, and gives all that they printed. It fails if the last one that ran did. */
export async function sequence<Options extends SequenceOptions = { encoding: 'utf8' }>(
  steps: readonly SequenceStep[],
  options?: Options,
): Promise<SequenceOutput<Options>> {
  const state: SequenceState = { results: [], failure: undefined };
  for (const step of steps) {
    const work = dueWork(step, state);
    if (work === undefined) continue;
    try {
      noteStepSuccess(state, await work());
    } catch (error) {
      noteStepFailure(state, error);
    }
  }
  return concludeSequence(state, options);
}

/** The synchronous twin of `sequence`. */
export function sequenceSync<Options extends SequenceOptions = { encoding: 'utf8' }>(
  steps: readonly SequenceStep[],
  options?: Options,
): SequenceOutput<Options> {
  const state: SequenceState = { results: [], failure: undefined };
  for (const step of steps) {
    const work = dueWork(step, state);
    if (work === undefined) continue;
    try {
      noteStepSuccess(state, work());
    } catch (error) {
      // `execSync` has no streams at all for a command that never started.
      if (error instanceof CommandError && !isExitFailure(error) && error.stdout === null) throw error;
      noteStepFailure(state, error);
    }
  }
  return concludeSequence(state, options);
}

function dueWork(step: SequenceStep, { failure }: SequenceState): (() => unknown) | undefined {
  if (failure && !isExitFailure(failure)) return undefined;
  if (typeof step === 'function') return step;
  if ('and' in step) return failure ? undefined : step.and;
  return failure ? step.or : undefined;
}

function noteStepSuccess(state: SequenceState, result: unknown): void {
  state.results.push(result);
  state.failure = undefined;
}

function noteStepFailure(state: SequenceState, error: unknown): void {
  if (!(error instanceof CommandError)) throw error;
  state.results.push(error);
  state.failure = error;
}

function concludeSequence<Options extends SequenceOptions>(
  { results, failure }: SequenceState,
  options: Options | undefined,
): SequenceOutput<Options> {
  const printed = results.map(printedBy);
  const join = (parts: (string | Buffer)[]) =>
    options && options.encoding === 'buffer'
      ? Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)))
      : parts.join('');
  const output = {
    stdout: join(printed.map(({ stdout }) => stdout)),
    stderr: join(printed.map(({ stderr }) => stderr)),
  };
  if (failure && (!options || options.check !== false || !isExitFailure(failure))) throw withOutput(failure, output);
  return output as SequenceOutput<Options>;
}
