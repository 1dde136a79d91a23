import { toolFailure } from '../tool-failure.ts';
import { systemCode, type FileWork } from './work.ts';

/** Options of the functions that stand in for a file command. */
export interface FileOptions {
  /** What relative paths start from. If it is missing, the call throws whatever `check` says. */
  cwd?: string | URL | undefined;
  /** With `false`, a failure is not thrown. */
  check?: boolean | undefined;
}

// Where Node's words are not the system's, which programs look for in an error.
const SYSTEM_WORDING: Readonly<Record<string, string>> = {
  EEXIST: 'File exists',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
};

/** Work that refuses by ending with a string, which is its reason. */
export type RefusableWork = FileWork<unknown>;

/** Does the work on one file. If it fails, that is noted and not thrown, since a tool goes on to its next file. */
export function* noteFailure(complaints: string[], file: string | Buffer, work: RefusableWork): FileWork {
  let reason;
  try {
    reason = yield* work;
  } catch (error) {
    const code = systemCode(error);
    const [, words = code] = /: ([^,]+)/.exec((error as Error).message) || [];
    reason = SYSTEM_WORDING[code] || words.charAt(0).toUpperCase() + words.slice(1);
  }
  if (typeof reason === 'string') complaints.push(`${file}: ${reason}`);
}

/** Fails as the tool would, if anything was noted. */
export function raiseComplaints(
  tool: string,
  complaints: readonly string[],
  { check, status = 1 }: FileOptions & { status?: number | undefined },
  stdout: string | Buffer = '',
): void {
  if (complaints.length === 0 || check === false) return;
  throw toolFailure(tool, status, complaints.map((complaint) => `${tool}: ${complaint}\n`).join(''), stdout);
}
