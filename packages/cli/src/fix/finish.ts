import { rmSync } from 'node:fs';
import { isInside, type PlannedCopy } from '@debash/engine';
import type { Run } from '../run.ts';
import { causeOf } from '../failure.ts';
import { isLeftOutOfGit } from '../files/gitignore.ts';
import { whyNotWritable, withoutInterrupts, writeWhole } from '../files/write.ts';
import { emptyResult, pathFrom } from '../result.ts';
import type { Output } from '../terminal.ts';
import { type Fixing, isChanged, textAfter } from './fixing.ts';
import { type FileChange, patchFor, patchRootFor } from './patch.ts';
import { checkTypes } from './type-check.ts';

/** Checks the fixed files, then writes them or prints their patch, each with the copy of the runtime that it needs. */
export function finishFixes(run: Run, stdout: Output): void {
  for (const fixing of run.mode === 'fix' ? changedIn(run) : []) {
    const obstacle = whyNotWritable(fixing.source.path);
    if (obstacle !== undefined) abandon(run, fixing, obstacle);
  }
  checkTypes(run, copiesFor(run));
  const copies = copiesFor(run);
  if (run.mode === 'diff') printPatch(run, copies, stdout);
  else withoutInterrupts(() => writeAll(run, copies));
  for (const { path } of run.copies.filter(({ path, replaces }) => !replaces && isLeftOutOfGit(path))) {
    run.notes.push(`Warning: git ignores ${pathFrom(run.cwd, path)}. Add it with \`git add --force\`.`);
  }
}

function changedIn({ fixings }: Run): Fixing[] {
  return fixings.filter(({ result }) => isChanged(result));
}

function copiesFor({ workspace, fixings }: Run): PlannedCopy[] {
  return workspace.copyPlan().copiesFor(fixings.map((fixing) => ({ ...fixing.source, text: textAfter(fixing) })));
}

function changeOfSource({ source, result }: Fixing): FileChange {
  return { path: source.path, before: source.bytes, after: source.encode(result.text) };
}

function changeOfCopy({ path, text, replaces }: PlannedCopy): FileChange {
  return { path, before: replaces, after: Buffer.from(text) };
}

function printPatch(run: Run, copies: PlannedCopy[], stdout: Output): void {
  const changes = [...changedIn(run).map(changeOfSource), ...copies.map(changeOfCopy)];
  const paths = changes.map(({ path }) => path);
  const root = patchRootFor(run.cwd, paths);
  run.progress.clear();
  for (const change of changes) stdout.write(patchFor(change, root));
  run.copies.push(...copies);
  if (paths.some((path) => !isInside(run.cwd, path))) {
    run.notes.push(`The patch reaches outside this folder. Apply it in ${root}.`);
  }
}

/** Copies come first, so that no file ever imports one that is not there. */
function writeAll(run: Run, copies: PlannedCopy[]): void {
  const write = ({ path, before, after }: FileChange) => writeWhole(path, after, before);
  const written = copies.filter((copy) => {
    try {
      write(changeOfCopy(copy));
      return true;
    } catch (error) {
      run.files.push(emptyResult(copy.path, [{ message: `Not written: ${causeOf(error)}.` }]));
      for (const fixing of changedIn(run).filter(({ source }) => copy.importers.includes(source.path))) {
        abandon(run, fixing, `it would need ${pathFrom(run.cwd, copy.path)}`);
      }
      return false;
    }
  });
  for (const fixing of changedIn(run)) {
    try {
      write(changeOfSource(fixing));
    } catch (error) {
      abandon(run, fixing, causeOf(error));
    }
  }
  const importers = new Set(
    run.fixings.filter((fixing) => textAfter(fixing).includes('debash-runtime')).map(({ source }) => source.path),
  );
  for (const copy of written) {
    if (copy.replaces || copy.importers.some((path) => importers.has(path))) run.copies.push(copy);
    else rmSync(copy.path, { force: true });
  }
}

/** The file stays as it was, and so do its findings. */
function abandon({ workspace }: Run, { source, result }: Fixing, cause: string): void {
  Object.assign(result, workspace.lint(source));
  result.troubles.push({ message: `Not written: ${cause}.` });
}
