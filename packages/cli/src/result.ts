import { relative, sep } from 'node:path';
import type { AppliedFix, Finding, PlannedCopy, Position, Tier } from '@debash/engine';
import type { CheckRequest } from './arguments.ts';

/** The rule whose findings let a value reach the shell. They matter most. */
export const REACHES_SHELL = 'no-unescaped-interpolation';
/** What stands for the rule in a message about an `eslint-disable` comment that hides nothing. */
export const IDLE_COMMENT = 'unused-disable-directive';

/** What `--fix` would do about a finding. */
export type Outlook =
  { tier: Tier; title: string; changes: string[]; obstacles?: string | undefined } | { reason: string };

export interface Message extends Omit<Finding, 'remedy' | 'suppressed' | 'mockedBy'> {
  /** A test that mocks the call. Looked for only where the format shows it. */
  mockedBy: string | undefined;
  /** Absent where the format does not show it, so that it was not worked out. */
  outlook: Outlook | undefined;
}

/** Why a file could not be checked or changed. It makes the exit code 2. */
export interface Trouble {
  message: string;
  at?: Position | undefined;
}

export interface FileResult {
  path: string;
  /** The text that the positions are in. Empty where there are none, so that clean files cost no memory. */
  text: string;
  messages: Message[];
  /** The findings that comments hide. */
  hidden: Message[];
  /** How many more findings the baseline lets through. */
  baselined: number;
  troubles: Trouble[];
  /** Rewrites that were made and then taken back. */
  dropped: Trouble[];
  applied: AppliedFix[];
}

export interface RunResult {
  cwd: string;
  mode: CheckRequest['mode'];
  files: FileResult[];
  copies: PlannedCopy[];
  notes: string[];
  hasTooManyWarnings?: true;
}

export function emptyResult(path: string, troubles: Trouble[] = []): FileResult {
  return { path, text: '', messages: [], hidden: [], baselined: 0, troubles, dropped: [], applied: [] };
}

export function tierOf({ outlook }: Message): Tier | undefined {
  return outlook && 'tier' in outlook ? outlook.tier : undefined;
}

export function isMendedByFix(message: Message): boolean {
  return (tierOf(message) ?? 'unsafe') !== 'unsafe';
}

export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/') || '.';
}

export function exitCodeOf({ files, mode, copies, hasTooManyWarnings }: RunResult): number {
  if (files.some(({ troubles }) => troubles.length > 0)) return 2;
  const isPending = mode === 'diff' && (copies.length > 0 || files.some(({ applied }) => applied.length > 0));
  const hasErrors = files.some(({ messages }) => messages.some(({ severity }) => severity === 'error'));
  return isPending || hasErrors || hasTooManyWarnings ? 1 : 0;
}
