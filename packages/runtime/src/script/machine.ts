import { statSync } from 'node:fs';
import { release as systemRelease } from 'node:os';
import { isatty } from 'node:tty';
import { quietly } from '../quietly.ts';
import { scriptStreams } from './streams.ts';

/** `$EUID`, or `$UID`. Windows has no such number, and gives -1. */
export function userId(which: 'effective' | 'real' = 'effective'): number {
  const ask = which === 'real' ? process.getuid : process.geteuid;
  return ask ? ask() : -1;
}

/** `$OSTYPE`, as Bash gives it on Linux, on macOS and in Git for Windows. */
export function systemType(): string {
  if (process.platform === 'linux') return 'linux-gnu';
  return process.platform === 'win32' ? 'msys' : process.platform + parseInt(systemRelease(), 10);
}

/** `[ -t descriptor ]`. */
export function isTerminal(descriptor: number): boolean {
  const own = scriptStreams[descriptor];
  return isatty(own === undefined ? descriptor : own);
}

/** `[ -p path ]` and its kin. */
export function isSpecialFile(path: string, type: 'FIFO' | 'Socket' | 'BlockDevice' | 'CharacterDevice'): boolean {
  return Boolean(quietly(() => statSync(path)[`is${type}` as const]()));
}

/** For `-nt` and `-ot`: when a file was last changed. A missing one is older than any. */
export function changeTime(path: string): number {
  const stats = quietly(() => statSync(path));
  return stats ? stats.mtimeMs : -Infinity;
}
