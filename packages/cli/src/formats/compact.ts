import type { RunResult } from '../result.ts';
import { printable } from '../terminal.ts';
import { placeOf } from './look.ts';

/** One line for each finding, in the form that compilers use and editors read. */
export function compactReport(run: RunResult): string {
  const lines = run.files.flatMap(({ path, messages }) =>
    messages.map(({ rule, severity, message, start }) => {
      const level = severity === 'error' ? 'error' : 'warning';
      return `${placeOf(run, path, start)}: ${level}: ${printable(message)} [debash/${rule}]\n`;
    }),
  );
  return lines.join('');
}
