/** Code of a script, which gives a status unless that is always 0. */
export type ScriptCode = ((...args: string[]) => number) | ((...args: string[]) => void);

/** What a shell remembers about how its commands ended. */
export const scriptState = {
  lastStatus: 0,
  /** The status of the last stage that failed, for `pipefail`. */
  failedStage: 0,
  subshells: 0,
  /** What a failure that counts leads to. */
  whenFailed: exitOnFailure,
  /** It is ending because a command has failed. */
  hasFailed: false,
  /** Runs the traps of the signals that came during a command. */
  afterCommand: (): void => undefined,
  lastCommand: '',
};

/** Thrown to leave a subshell. */
export class SubshellExit {
  status: number;

  constructor(status: number) {
    this.status = status;
  }
}

/** Ends the program, or inside `subshell` and `captured` only that. */
export function exit(status = 0): never {
  if (scriptState.subshells > 0) throw new SubshellExit(status & 255);
  process.exit(status);
}

/** `set -e` for one status: a failure ends the program with it. */
export function check(status: number): number {
  if (status !== 0) scriptState.whenFailed(status);
  return status;
}

/** Gives the text back, once `check` has seen the status of what printed it. */
export function checked(text: string): string {
  check(scriptState.lastStatus);
  return text;
}

/** Like `check`, whatever `ignoringFailures` and `onError` say. */
export function exitOnFailure(status: number): void {
  if (status === 0) return;
  scriptState.hasFailed = true;
  exit(status);
}

/** The status of the last helper that gave text in its place, such as `tryOutput` or `readLine`. */
export function lastStatus(): number {
  return scriptState.lastStatus;
}

/** Gives the output of a pipeline's stage back, and remembers its status. */
export function endStage<Output>(status: number, printed: Output): Output {
  scriptState.lastStatus = status;
  if (status !== 0) scriptState.failedStage = status;
  return printed;
}

/** `set -o pipefail`: afterwards `lastStatus` is that of the last stage that failed. */
export function pipefail<Result>(stages: () => Result): Result {
  scriptState.failedStage = 0;
  const result = stages();
  scriptState.lastStatus = scriptState.failedStage;
  return result;
}

/** Calls a function as a shell does in a condition: failures inside it do not end the program. */
export function ignoringFailures<Result>(body: () => Result): Result {
  const outer = scriptState.whenFailed;
  scriptState.whenFailed = () => undefined;
  try {
    return body();
  } finally {
    scriptState.whenFailed = outer;
  }
}

/** `set -e` and `set +e`, in a script where it depends on the run which of them holds. */
export function stopOnFailure(stops: boolean): void {
  scriptState.whenFailed = stops ? exitOnFailure : () => undefined;
}
