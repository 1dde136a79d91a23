import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const WORTH_COLLECTING = 200 * 1024 * 1024;

/** Left to itself, V8 lets the heap grow fourfold, and so holds the syntax trees of two passes at once. */
export function collectGarbage(): void {
  if (getHeapStatistics().used_heap_size < WORTH_COLLECTING) return;
  setFlagsFromString('--expose-gc');
  const collect: (() => void) | undefined = runInNewContext('globalThis.gc');
  // The code cache is only valid for the flags that the process started with.
  setFlagsFromString('--no-expose-gc');
  collect?.();
}
