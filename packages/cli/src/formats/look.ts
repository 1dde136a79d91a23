import type { Position } from '@debash/engine';
import { pathFrom } from '../result.ts';
import { type Colors, printable } from '../terminal.ts';

/** How text for people is laid out. */
export interface Look {
  cwd: string;
  colors: Colors;
  /** The width of the terminal, where the output is one. */
  columns: number | undefined;
}

/** In the form that terminals and editors turn into a link. */
export function placeOf({ cwd }: Pick<Look, 'cwd'>, path: string, at?: Position): string {
  return printable(pathFrom(cwd, path)) + (at ? `:${at.line}:${at.column}` : '');
}
