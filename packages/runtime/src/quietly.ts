/** What the work gives, or `undefined` if it throws. */
export function quietly<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (_) {
    return undefined;
  }
}
