import { execFile, execFileSync } from 'node:child_process';
import type { EntryPath } from './entries.ts';
import { fileCall, type FileWork } from './work.ts';

/** Leaves to the real tool a rare step for which Node has no call. Gives the tool's complaint if it fails. */
export function* realTool(tool: string, ...args: EntryPath[]): FileWork<string | undefined> {
  try {
    yield* fileCall(execFileSync, execFile, tool, args.map(String), { stdio: 'pipe' });
    return undefined;
  } catch (error) {
    return (error as Error).message.trim().split('\n').pop();
  }
}
