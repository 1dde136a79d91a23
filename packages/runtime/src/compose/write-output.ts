import { writeText, writeTextSync } from '../files/write-text.ts';
import { isExitFailure, printedBy, withOutput } from './attempt.ts';

export interface WriteOutputOptions {
  cwd?: string | URL | undefined;
  append?: boolean | undefined;
  check?: boolean | undefined;
}

/** Sends what some work prints to a file, as `>` does: the file is made first, and keeps what a failure printed. */
export async function writeOutput(file: string, work: () => unknown, options: WriteOutputOptions = {}): Promise<void> {
  const rest = { ...options, append: true };
  await writeText(file, '', options);
  let result: unknown;
  try {
    result = await work();
  } catch (error) {
    if (isExitFailure(error)) await writeText(file, takeStdout(error), rest);
    throw error;
  }
  await writeText(file, printedBy(result).stdout, rest);
}

/** The synchronous twin of `writeOutput`. */
export function writeOutputSync(file: string, work: () => unknown, options: WriteOutputOptions = {}): void {
  const rest = { ...options, append: true };
  writeTextSync(file, '', options);
  let result: unknown;
  try {
    result = work();
  } catch (error) {
    if (isExitFailure(error)) writeTextSync(file, takeStdout(error), rest);
    throw error;
  }
  writeTextSync(file, printedBy(result).stdout, rest);
}

function takeStdout(error: unknown): string | Buffer {
  const { stdout, stderr } = printedBy(error);
  withOutput(error as Error, { stdout: '', stderr });
  return stdout;
}
