import { runtimeAsSource } from '@debash/engine';
import { isDeclined, translateToSnippet } from '@debash/translate';
import { printable, type Terminal } from '../terminal.ts';

/** The code goes to standard output alone, so that it can be redirected into a file. */
export function translate(line: string, { stdout, stderr }: Terminal): number {
  const snippet = translateToSnippet(line, runtimeAsSource);
  if (isDeclined(snippet)) {
    stderr.write(`Not translated: ${printable(snippet.reason)}.\n`);
    return 1;
  }
  stdout.write(snippet.code);
  for (const note of new Set(snippet.notes)) stderr.write(`Note: ${printable(note)}\n`);
  return 0;
}
