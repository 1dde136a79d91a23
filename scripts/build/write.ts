import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** A command that starts during a build must never see half a file. */
export function replaceFile(path: string, text: string): void {
  const temporary = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  renameSync(temporary, path);
}
