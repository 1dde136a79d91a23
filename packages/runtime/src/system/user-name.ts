import { userInfo } from 'node:os';
import { toolFailure } from '../tool-failure.ts';

/** What `whoami` prints. A user ID may have no name, as in many containers; with `check: false` that gives `''`. */
export function userName({ check = true }: { check?: boolean | undefined } = {}): string {
  try {
    return userInfo().username;
  } catch (error) {
    if (check) throw toolFailure('whoami', 1, `whoami: cannot find name for user ID: ${(error as Error).message}\n`);
    return '';
  }
}
