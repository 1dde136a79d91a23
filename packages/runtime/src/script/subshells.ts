import { readFileSync } from 'node:fs';
import { fromBytes } from '../text/bytes.ts';
import { chomp } from '../text/lines.ts';
import { folderStack } from './folders.ts';
import { endStage, scriptState, SubshellExit, type ScriptCode } from './status.ts';
import { collectOutput, printError, redirected, scriptStreams, type Redirects } from './streams.ts';

/** The script's `trap … EXIT`, or that of the subshell that is running. */
export const exitTrap: { handler?: ((status: number) => void) | undefined } = {};

/** `( … )`: runs some code and gives its status. Its changes to the folder and the environment are undone. */
export function subshell(body: ScriptCode, redirects: Redirects = {}): number {
  const [folder, env, streams, pushed] = [process.cwd(), { ...process.env }, [...scriptStreams], [...folderStack]];
  const [state, { handler }] = [{ ...scriptState }, exitTrap];
  exitTrap.handler = undefined;
  scriptState.subshells++;
  try {
    return redirected(redirects, () => {
      const status = untilExit(body);
      const own = exitTrap.handler;
      return own ? untilExit(() => (own(status), status)) : status;
    });
  } finally {
    Object.assign(scriptState, state);
    exitTrap.handler = handler;
    scriptStreams.splice(0, 3, ...streams);
    folderStack.splice(0, folderStack.length, ...pushed);
    for (const name of Object.keys(process.env)) if (!(name in env)) Reflect.deleteProperty(process.env, name);
    Object.assign(process.env, env);
    attempt(() => process.chdir(folder));
  }
}

function untilExit(body: ScriptCode): number {
  try {
    return body() || 0;
  } catch (error) {
    return error instanceof SubshellExit ? error.status : statusOfError(error, 1);
  }
}

/** `$( … )`: what some code prints in a subshell, less the newlines at the end. `lastStatus` tells how it ended. */
export function captured(body: ScriptCode, redirects: Redirects = {}): string {
  const bytes = collectOutput(() => (scriptState.lastStatus = subshell(body, redirects)));
  return chomp(bytes.toString().replace(/\0/g, ''));
}

/** All that some code prints in a subshell, as a stage of a pipeline. */
export function printedIn(body: ScriptCode, redirects: Redirects = {}): string {
  let status = 0;
  const bytes = collectOutput(() => (status = subshell(body, redirects)));
  return endStage(status, fromBytes(bytes));
}

/** Does what a command did, and gives a status in place of an error, whose message goes to standard error. */
export function attempt(work: () => unknown, { status = 1, quiet = false } = {}): number {
  try {
    work();
    return 0;
  } catch (error) {
    if (error instanceof SubshellExit) throw error;
    return statusOfError(error, status, quiet);
  }
}

/** Like `attempt`, for work that gives text. After an error that is what it had printed; `lastStatus` tells of it. */
export function attemptText(work: () => string, { status = 1, quiet = false } = {}): string {
  try {
    return endStage(0, work());
  } catch (error) {
    if (error instanceof SubshellExit) throw error;
    const { stdout } = error as { stdout?: string | Buffer };
    return endStage(statusOfError(error, status, quiet), Buffer.isBuffer(stdout) ? fromBytes(stdout) : stdout || '');
  }
}

/** `cat`: the text of some files. One that cannot be read is passed over, and `lastStatus` tells of it. */
export function contentsOf(files: string | readonly string[], { status = 1, quiet = false } = {}): string {
  let failed = 0;
  const contents = (typeof files === 'string' ? [files] : files).map((file) => {
    try {
      return readFileSync(file);
    } catch (error) {
      failed = statusOfError(error, status, quiet);
      return Buffer.alloc(0);
    }
  });
  return endStage(failed, fromBytes(Buffer.concat(contents)));
}

function statusOfError(error: unknown, otherwise: number, quiet = false): number {
  const { message, status, stderr } = error as { message: string; status?: unknown; stderr?: unknown };
  // These are faults of the program itself, and no failure of a command.
  if (error instanceof ReferenceError || (error instanceof TypeError && !('code' in error))) throw error;
  if (typeof status === 'number') {
    if (!quiet && stderr) printError(String(stderr));
    return status;
  }
  if (!quiet) printError(`${message}\n`);
  return otherwise;
}
