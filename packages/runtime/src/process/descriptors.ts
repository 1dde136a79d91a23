import { closeSync, openSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import type { JobStage } from './job.ts';
import { refusalFor, type Refusal } from './program.ts';
import type { Endpoint, FileEndpoint } from './wiring.ts';

/** The descriptors of the files that a job redirects to. */
export type OpenRedirects = Map<FileEndpoint, number>;

/** Opens the files of a stage in a shell's order, and stops at the first that fails. */
export function openRedirects(stage: JobStage, opened: OpenRedirects): Refusal | undefined {
  for (const endpoint of [stage.stdin, stage.stdout, stage.stderr]) {
    if (typeof endpoint !== 'object' || opened.has(endpoint)) continue;
    try {
      opened.set(endpoint, openSync(endpoint.path, endpoint.flags));
    } catch (error) {
      const { message } = error as Error;
      const reason = /^\w+: ([^,]+)/.exec(message)?.[1] ?? message;
      return {
        code: 2,
        complaint: `cannot ${endpoint.flags === 'r' ? 'open' : 'create'} ${endpoint.name}: ${reason}\n`,
      };
    }
  }
  return undefined;
}

/** What a shell makes of a program that did not start. Throws if the fault is not the program's. */
export function refusalOrThrow({ words: [name = ''] }: JobStage, error: unknown): Refusal {
  const refusal = refusalFor(name, error);
  if (refusal) return refusal;
  throw error;
}

/** What `spawn` takes for an endpoint. */
export function stdioFor(endpoint: Endpoint, opened: OpenRedirects): number | 'ignore' | 'pipe' {
  if (typeof endpoint === 'object') return opened.get(endpoint) ?? 'ignore';
  return typeof endpoint === 'number' || endpoint === 'ignore' ? endpoint : 'pipe';
}

/** Writes a complaint, unless nobody is there to hear it. */
export function complainTo(descriptor: number | string | undefined, complaint: string): void {
  try {
    if (typeof descriptor === 'number') writeSync(descriptor, complaint);
  } catch {
    // The status still tells of the failure.
  }
}

/** The folders to try for temporary files, best first. */
export function scratchFolders(): string[] {
  return process.platform === 'win32' ? [tmpdir()] : [tmpdir(), '/tmp', '/dev/shm'];
}

/** Opens a temporary file that has no name, so that nothing can be left behind. */
export function openScratchFile(folders: readonly string[]): number | undefined {
  for (const folder of folders) {
    const path = `${folder}/debash-${process.pid}-${Math.random().toString(36).slice(2)}`;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, 'ax+', 0o600);
      unlinkSync(path);
      return descriptor;
    } catch {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
  return undefined;
}
