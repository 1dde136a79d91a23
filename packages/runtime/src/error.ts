/** How a program ended. */
export interface Status {
  success: boolean;
  code: number | null;
  signal: string | null;
  pid: number | undefined;
}

export interface Failure {
  command: readonly string[];
  status: Status;
  stdout: string | Buffer | null;
  stderr: string | Buffer | null;
}

export class CommandError extends Error {
  status: number | null;
  code: number | string | null;
  signal: string | null;
  stdout: string | Buffer | null;
  stderr: string | Buffer | null;

  constructor({ command, status, stdout, stderr }: Failure) {
    super(`Command failed: ${command.join(' ')}${stderr?.length ? `\n${stderr.toString()}` : ''}`);
    this.status = status.code;
    this.code = status.code;
    this.signal = status.signal;
    this.stdout = stdout;
    this.stderr = stderr;
  }
}
