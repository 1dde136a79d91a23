import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { findUp, isInside, isRecord, parseLenientJson, readSettingsText } from '@debash/engine';
import { causeOf, Failure } from './failure.ts';
import { repositoryOf } from './files/gitignore.ts';
import { writeWhole } from './files/write.ts';
import { type FileResult, pathFrom } from './result.ts';

const BASELINE_FILE = 'debash-baseline.json';
const VERSION = 1;

interface Identity {
  rule: string;
  call: string;
}

interface Entry extends Identity {
  count: number;
}

/** By the file's path from the baseline's folder. */
type Entries = Map<string, Entry[]>;

export interface Baseline {
  /** Those of a file's findings that the baseline does not account for. */
  newAmong<Found extends Identity>(path: string, findings: Found[]): Found[];
}

/** The nearest baseline in the repository, or else where a new one goes. */
export function baselinePathFor(cwd: string): string {
  const found = findUp(cwd, BASELINE_FILE);
  const repository = repositoryOf(cwd);
  return found && (!repository || isInside(repository, found)) ? found : join(cwd, BASELINE_FILE);
}

export function readBaseline(path: string): Baseline {
  const entries = readEntries(path);
  return {
    newAmong(file, findings) {
      if (findings.length === 0) return findings;
      const left = new Map<string, number>();
      for (const entry of entries.get(pathFrom(dirname(path), file)) ?? []) {
        left.set(keyOf(entry), (left.get(keyOf(entry)) ?? 0) + entry.count);
      }
      return findings.filter((finding) => {
        const count = left.get(keyOf(finding)) ?? 0;
        left.set(keyOf(finding), count - 1);
        return count <= 0;
      });
    },
  };
}

/**
 * Records the results, and returns the number of findings that the baseline then holds. Entries stay for the files
 * and rules that the run did not cover.
 */
export function updateBaseline(
  path: string,
  results: readonly FileResult[],
  hasRun: (file: string, rule: string) => boolean,
): number {
  const folder = dirname(path);
  const entries = readEntries(path);
  for (const { path: file, messages, troubles } of results) {
    const name = pathFrom(folder, file);
    const kept =
      entries.get(name)?.filter(({ rule }) => !hasRun(file, rule) && !messages.some((each) => each.rule === rule)) ??
      [];
    if (troubles.length === 0) entries.set(name, [...kept, ...tally(messages)]);
  }
  const files = [...entries]
    .filter(([name, list]) => list.length > 0 && existsSync(resolve(folder, name)))
    .sort(([left], [right]) => compare(left, right))
    .map(([name, list]) => [name, list.sort((left, right) => compare(keyOf(left), keyOf(right)))] as const);
  const text = `${JSON.stringify({ version: VERSION, files: Object.fromEntries(files) }, undefined, 2)}\n`;
  try {
    writeWhole(path, Buffer.from(text), existsSync(path) ? readFileSync(path) : undefined);
  } catch (error) {
    throw new Failure(`${path} could not be written: ${causeOf(error)}.`);
  }
  return files.flatMap(([, list]) => list).reduce((sum, { count }) => sum + count, 0);
}

function tally(findings: readonly Identity[]): Entry[] {
  const entries = new Map<string, Entry>();
  for (const { rule, call } of findings) {
    const key = keyOf({ rule, call });
    entries.set(key, { rule, call, count: (entries.get(key)?.count ?? 0) + 1 });
  }
  return [...entries.values()];
}

/** Without what a formatter may change. */
function keyOf({ rule, call }: Identity): string {
  return `${rule} ${call.replace(/[\s'"`\\,()]/g, '')}`;
}

function compare(left: string, right: string): number {
  return Number(left > right) - Number(left < right);
}

function readEntries(path: string): Entries {
  if (!existsSync(path)) return new Map();
  const damaged = (cause: string) =>
    new Failure(`${path} is damaged (${cause}). Restore it, or delete it and run debash --update-baseline.`);
  let content: unknown;
  try {
    content = parseLenientJson(readSettingsText(path));
  } catch (error) {
    throw damaged(causeOf(error));
  }
  const { version, files } = isRecord(content) ? content : {};
  if (typeof version === 'number' && version > VERSION) {
    throw new Failure(`${path} has format version ${version}, and this debash reads only ${VERSION}. Update debash.`);
  }
  if (version !== VERSION || !isRecord(files)) throw damaged('it lacks "version" or "files"');
  return new Map(
    Object.entries(files).map(([name, list]) => {
      if (Array.isArray(list) && list.every(isEntry)) return [name, list];
      throw damaged(`each entry for ${name} needs "rule", "call" and "count"`);
    }),
  );
}

function isEntry(value: unknown): value is Entry {
  return (
    isRecord(value) && typeof value.rule === 'string' && typeof value.call === 'string' && Number.isInteger(value.count)
  );
}
