/** How a program ended. */
export interface Status {
  success: boolean;
  code: number | null;
  signal: string | null;
  pid: number | undefined;
}

/** What a `CommandError` is made from. */
export interface Failure {
  /** The words of the program that failed. */
  command: readonly string[];
  status: Status;
  stdout: string | Buffer | null;
  stderr: string | Buffer | null;
  /** The whole command line, where that is more than `command`. */
  cmd?: string | undefined;
  /** What went wrong, for the message. */
  detail?: string | undefined;
  /** Node's code for a failure that is not an exit status. */
  code?: string | null | undefined;
  stage?: number | undefined;
  statuses?: readonly Status[] | undefined;
  killed?: boolean | undefined;
  /** Words the message as `exec` does: with a newline even when stderr is empty. */
  async?: boolean | undefined;
}

/** A failed command. It has the fields of both `execSync`'s and `exec`'s errors. */
export class CommandError extends Error {
  status!: number | null;
  code!: number | string | null;
  signal!: string | null;
  stdout!: string | Buffer | null;
  stderr!: string | Buffer | null;
  output!: (string | Buffer | null)[];
  pid!: number | undefined;
  killed!: boolean;
  cmd!: string;
  /** The words of the stage that failed. */
  command!: readonly string[];
  /** The index of that stage in `statuses`. */
  stage!: number;
  statuses!: readonly Status[];

  constructor({ command, status, stdout, stderr, cmd = command.join(' '), detail, async, ...more }: Failure) {
    // A longer tail could pass the longest string that V8 allows.
    const complaint = stderr ? stderr.slice(-(1 << 24)).toString() : '';
    super(`Command failed: ${cmd}${detail ? ` (${detail})` : ''}${complaint || async ? '\n' : ''}${complaint}`);
    const { code = status.code, killed = false, stage = 0, statuses = [status] } = more;
    Object.assign(this, { status: status.code, code, signal: status.signal, pid: status.pid, killed, cmd, command });
    Object.assign(this, { stdout, stderr, output: [null, stdout, stderr], stage, statuses });
  }
}
