/** `sleep`: blocks for that many seconds. */
export function pauseSync(seconds: number): void {
  if (!(seconds >= 0)) throw new RangeError(`Cannot sleep for ${seconds} seconds`);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, seconds * 1000);
}

/** `sleep`: waits for that many seconds. */
export async function pause(seconds: number): Promise<void> {
  if (!(seconds >= 0)) throw new RangeError(`Cannot sleep for ${seconds} seconds`);
  // A timer of more than 24 days fires at once.
  for (let left = Math.ceil(seconds * 1000); left > 0; left -= 2e9)
    await new Promise((resolve) => setTimeout(resolve, Math.min(left, 2e9)));
}
