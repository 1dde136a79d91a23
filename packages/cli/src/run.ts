import type { CheckRequest } from './arguments.ts';
import type { Progress } from './progress.ts';
import type { RunResult } from './result.ts';
import type { Workspace } from './workspace.ts';

/** One run of the command over its files. */
export interface Run extends RunResult {
  request: CheckRequest;
  workspace: Workspace;
  progress: Progress;
}
