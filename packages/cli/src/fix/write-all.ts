import { rmSync } from 'node:fs';
import type { PlannedCopy } from '@debash/engine';
import { causeOf } from '../failure.ts';
import { whyNotWritable, writeWhole } from '../files/write.ts';
import { emptyResult, pathFrom } from '../result.ts';
import type { Run } from '../run.ts';
import type { Change } from './fixing.ts';
import { changeOfCopy, changeOfSource, type FileChange } from './patch.ts';

/** Copies come first, so that no file ever imports one that is not there. Files that change together are written so. */
export function writeAll(run: Run, changes: readonly Change[], copies: readonly PlannedCopy[]): void {
  const obstacles = new Map(changes.map(({ path }) => [path, whyNotWritable(path)]));
  const written = copies.filter((copy) => {
    const cause = attempt(changeOfCopy(copy));
    if (cause === undefined) return true;
    run.files.push(emptyResult(copy.path, [{ message: `Not written: ${cause}.` }]));
    for (const path of copy.importers) obstacles.set(path, `it would need ${pathFrom(run.cwd, copy.path)}`);
    return false;
  });

  const left = new Set<string>();
  for (const group of groupsOf(changes)) {
    const fault = writeGroup(run, group, obstacles);
    if (!fault) continue;
    for (const change of group) {
      const isCulprit = change.path === fault.path;
      abandon(run, change, isCulprit ? fault.cause : `it changes together with ${pathFrom(run.cwd, fault.path)}`);
      if (!change.source.text.includes('debash-runtime')) left.add(change.path);
    }
  }
  for (const copy of written) {
    if (copy.replaces || copy.importers.some((path) => !left.has(path))) run.copies.push(copy);
    else rmSync(copy.path, { force: true });
  }
}

function groupsOf(changes: readonly Change[]): Change[][] {
  const waiting = new Map(changes.map((change) => [change.path, change]));
  return changes.flatMap((first) => {
    if (!waiting.delete(first.path)) return [];
    const group = [first];
    for (const { ties } of group) {
      for (const tied of ties.flatMap((path) => waiting.get(path) ?? []))
        if (waiting.delete(tied.path)) group.push(tied);
    }
    return [group];
  });
}

/** Writes all of the files, or puts back those that it wrote and says what stopped it. */
function writeGroup(
  run: Run,
  group: readonly Change[],
  obstacles: ReadonlyMap<string, string | undefined>,
): { path: string; cause: string } | undefined {
  for (const { path } of group) {
    const cause = obstacles.get(path);
    if (cause !== undefined) return { path, cause };
  }
  for (const [at, change] of group.entries()) {
    const cause = attempt(changeOfSource(change));
    if (cause === undefined) continue;
    for (const done of group.slice(0, at)) {
      const { path, after } = changeOfSource(done);
      const stuck = attempt({ path, before: after, after: done.source.bytes });
      if (stuck)
        run.notes.push(`Warning: ${pathFrom(run.cwd, path)} is rewritten, and could not be put back: ${stuck}.`);
    }
    return { path: change.path, cause };
  }
  return undefined;
}

/** Returns the cause where the file was not written. */
function attempt({ path, before, after }: FileChange): string | undefined {
  try {
    writeWhole(path, after, before);
    return undefined;
  } catch (error) {
    return causeOf(error);
  }
}

/** The file stays as it was, and so do its findings. */
function abandon({ workspace, files }: Run, { source }: Change, cause: string): void {
  const result = workspace.lint(source);
  result.troubles.push({ message: `Not written: ${cause}.` });
  files[files.findIndex(({ path }) => path === source.path)] = result;
}
