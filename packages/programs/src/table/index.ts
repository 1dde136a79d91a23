import type { Row } from '../row.ts';
import { DEVELOPMENT } from './development.ts';
import { FILES } from './files.ts';
import { NETWORK } from './network.ts';
import { SHELLS } from './shells.ts';
import { SYSTEM } from './system.ts';
import { TEXT } from './text.ts';

const ROWS = new Map<string, Row[]>();
const FAMILIES = new Map<string, Row[]>();

for (const row of [...SHELLS, ...TEXT, ...FILES, ...SYSTEM, ...NETWORK, ...DEVELOPMENT]) {
  for (const name of row.names.split(' ')) {
    const key = row.of === undefined ? name : `${row.of} ${name}`;
    const [program = key] = key.split(' ');
    ROWS.set(key, [...rowsOf(key), row]);
    FAMILIES.set(program, [...familyOf(program), row]);
  }
}

/** The rows of a program, or of a program and its subcommand, in the table's order. */
export function rowsOf(name: string): readonly Row[] {
  return ROWS.get(name) ?? [];
}

/** The rows of a program and of all its subcommands. */
export function familyOf(program: string): readonly Row[] {
  return FAMILIES.get(program) ?? [];
}
