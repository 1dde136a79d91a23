import { toolFailure } from '../tool-failure.ts';

/** Throws a `CommandError` with the given status, as `exit` ends a script. */
export function failWith(status: number): void {
  throw toolFailure('exit', status);
}
