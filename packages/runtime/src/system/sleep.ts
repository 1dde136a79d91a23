import { raiseComplaints } from '../files/complaints.ts';

const SLEEP_UNITS: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

// A timer that is any longer fires at once.
const LONGEST_TIMER = 2 ** 31 - 1;

/** Does what `sleep` does: waits for a number of seconds, or for a time such as `'2m'`. */
export async function sleepFor(seconds: number | string, options: { check?: boolean | undefined } = {}): Promise<void> {
  for (let left = timeToSleep(seconds, options); left > 0; left -= LONGEST_TIMER) {
    await new Promise((resolve) => setTimeout(resolve, Math.min(left, LONGEST_TIMER)));
  }
}

/** The synchronous twin of `sleepFor`. */
export function sleepForSync(seconds: number | string, options: { check?: boolean | undefined } = {}): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, timeToSleep(seconds, options));
}

/** A time in milliseconds, or `undefined` if `sleep` would not understand it. */
function sleepMilliseconds(time: string): number | undefined {
  const [, amount, unit] =
    /^\s*\+?((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|0x[\da-f]+|[iI]nf(?:inity)?)([smhd]?)$/.exec(time) || [];
  if (amount === undefined) return undefined;
  return /^i/i.test(amount) ? Infinity : Math.ceil(Number(amount) * (SLEEP_UNITS[unit || ''] || 1000));
}

function timeToSleep(seconds: number | string, options: { check?: boolean | undefined }): number {
  const milliseconds = sleepMilliseconds(`${seconds}`);
  if (milliseconds === undefined) raiseComplaints('sleep', [`invalid time interval '${seconds}'`], options);
  return milliseconds || 0;
}
