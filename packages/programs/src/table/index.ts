import type { Row } from '../row.ts';
import { DEVELOPMENT } from './development.ts';
import { FILES } from './files.ts';
import { NETWORK } from './network.ts';
import { SHELLS } from './shells.ts';
import { SYSTEM } from './system.ts';
import { TEXT } from './text.ts';

const ROWS = new Map<string, Row[]>();

for (const row of [...SHELLS, ...TEXT, ...FILES, ...SYSTEM, ...NETWORK, ...DEVELOPMENT]) {
  for (const name of row.names.split(' ')) {
    const key = row.of === undefined ? name : `${row.of} ${name}`;
    ROWS.set(key, [...(ROWS.get(key) ?? []), row]);
  }
}

/** The rows of a program, or of a program and its subcommand, in the table's order. */
export function rowsOf(name: string): readonly Row[] {
  return ROWS.get(name) ?? [];
}
