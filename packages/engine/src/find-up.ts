import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** The directory and each one above it, nearest first. */
export function* ancestorsOf(directory: string): Generator<string> {
  for (let current = resolve(directory); ; current = dirname(current)) {
    yield current;
    if (dirname(current) === current) return;
  }
}

export function findUp(directory: string, name: string): string | undefined {
  for (const ancestor of ancestorsOf(directory)) {
    const path = join(ancestor, name);
    if (existsSync(path)) return path;
  }
  return undefined;
}
