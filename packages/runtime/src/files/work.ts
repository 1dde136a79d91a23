type FileFunction = (...args: never[]) => unknown;

/** One call to the system, in both of Node's forms. */
export interface FileCall {
  blocking: FileFunction;
  withCallback: FileFunction;
  args: unknown[];
}

/** Work on files that yields each call it needs, so that one description serves a function and its Sync twin. */
export type FileWork<Result = void> = Generator<FileCall, Result, unknown>;

/** Asks for one call, as in `yield* fileCall(unlinkSync, unlink, path)`. */
export function* fileCall<Result = void>(
  blocking: FileFunction,
  withCallback: FileFunction,
  ...args: unknown[]
): FileWork<Result> {
  return (yield { blocking, withCallback, args }) as Result;
}

/** Does the work without blocking. */
export async function doFileWork<Result>(work: FileWork<Result>): Promise<Result> {
  let step = work.next();
  while (!step.done) {
    const { withCallback, args } = step.value;
    step = await new Promise((resolve, reject) => {
      Reflect.apply(withCallback, undefined, [
        ...args,
        (error: unknown, result: unknown) => (error ? reject(error) : resolve(result)),
      ]);
    }).then(
      (result) => work.next(result),
      (error) => work.throw(error),
    );
  }
  return step.value;
}

/** The synchronous twin of `doFileWork`. */
export function doFileWorkSync<Result>(work: FileWork<Result>): Result {
  let step = work.next();
  while (!step.done) {
    let result: unknown;
    try {
      result = Reflect.apply(step.value.blocking, undefined, step.value.args);
    } catch (error) {
      step = work.throw(error);
      continue;
    }
    step = work.next(result);
  }
  return step.value;
}

/** The code with which the system refused a call. Any other error is a fault of the program, and is thrown again. */
export function systemCode(error: unknown): string {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) throw error;
  return code;
}

/** The work's result, or `undefined` if the system refuses it. */
export function* ifPossible<Result>(work: FileWork<Result>): FileWork<Result | undefined> {
  try {
    return yield* work;
  } catch (error) {
    systemCode(error);
    return undefined;
  }
}

/** The code with which the system refuses the work, or `undefined` if it is done. Only the given codes are caught. */
export function* refusalAmong(codes: readonly string[], work: FileWork<unknown>): FileWork<string | undefined> {
  try {
    yield* work;
    return undefined;
  } catch (error) {
    if (codes.includes(systemCode(error))) return systemCode(error);
    throw error;
  }
}
