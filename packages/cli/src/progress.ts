import { printable, type Terminal } from './terminal.ts';

const QUIET_MILLISECONDS = 1000;
const FRAME_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

export interface Progress {
  /** `describe` is called only when there is something to draw. */
  show(describe: () => string): void;
  clear(): void;
}

/** One line on a terminal that is redrawn, once a run has proved to be long. */
export function createProgress({ stderr, env }: Terminal, now = Date.now): Progress {
  let due = stderr.isTTY && env.TERM !== 'dumb' ? now() + QUIET_MILLISECONDS : Infinity;
  let isDrawn = false;
  return {
    show(describe) {
      if (now() < due) return;
      stderr.write(CLEAR_LINE + printable(describe()).slice(0, (stderr.columns || 80) - 1));
      due = now() + FRAME_MILLISECONDS;
      isDrawn = true;
    },
    clear() {
      if (isDrawn) stderr.write(CLEAR_LINE);
      isDrawn = false;
    },
  };
}
