/** Does the same to each path, as a file command does: it goes on after a failure, and throws the first at the end. */
export function forEachPathSync(paths: readonly string[], act: (path: string) => unknown): void {
  const errors: unknown[] = [];
  for (const path of paths)
    try {
      act(path);
    } catch (error) {
      errors.push(error);
    }
  if (errors.length > 0) throw errors[0];
}

/** Does the same to each path in turn. It goes on after a failure, and throws the first at the end. */
export async function forEachPath(paths: readonly string[], act: (path: string) => Promise<unknown>): Promise<void> {
  const errors: unknown[] = [];
  for (const path of paths)
    try {
      await act(path);
    } catch (error) {
      errors.push(error);
    }
  if (errors.length > 0) throw errors[0];
}
