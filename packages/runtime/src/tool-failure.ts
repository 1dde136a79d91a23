import { CommandError } from './error.ts';

/** The error of a command that ran in process: what the real tool would have printed, and its exit status. */
export function toolFailure(tool: string, code: number, stderr = '', stdout: string | Buffer = ''): CommandError {
  return new CommandError({
    command: [tool],
    status: { success: false, code, signal: null, pid: undefined },
    stdout,
    stderr,
  });
}
