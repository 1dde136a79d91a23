import { toolFailure } from '../tool-failure.ts';

/** Throws a `CommandError` with status 1 if the condition does not hold, as `test` fails. */
export function failUnless(condition: boolean): void {
  if (!condition) throw toolFailure('test', 1);
}
