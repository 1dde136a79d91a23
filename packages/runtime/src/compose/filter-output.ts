import { attemptWork, isExitFailure, type PendingWork, withOutput } from './attempt.ts';

/** Passes what the work printed through a filter, as a pipe does: also if it failed, in which case the error has it. */
export async function filterOutput(
  work: PendingWork,
  filter: (text: string) => string,
): Promise<{ stdout: string; stderr: string }> {
  const { stdout: text, stderr, error } = await attemptWork(work);
  if (error !== null && !isExitFailure(error) && text === '') throw withOutput(error, { stdout: '', stderr });
  const filtered = await attemptWork(() => filter(text));
  const printed = { stdout: filtered.stdout, stderr: stderr + filtered.stderr };
  const failure = error !== null && !isExitFailure(error) ? error : filtered.error || error;
  if (failure === null) return printed;
  throw withOutput(failure, printed);
}
