import { isInside, type PlannedCopy } from '@debash/engine';
import { isLeftOutOfGit } from '../files/gitignore.ts';
import { withoutInterrupts } from '../files/write.ts';
import { pathFrom } from '../result.ts';
import type { Run } from '../run.ts';
import type { Output, Terminal } from '../terminal.ts';
import type { Source } from '../workspace.ts';
import { asWord, eslintAdvice } from './eslint-advice.ts';
import { type Change, Fixing } from './fixing.ts';
import { createReviewer } from './interactive.ts';
import { changeOfCopy, changeOfSource, patchFor, patchRootFor } from './patch.ts';
import { checkTypes } from './type-check.ts';
import { writeAll } from './write-all.ts';

/** Fixes and checks the files, then writes them or prints their patch, with the copies of the runtime that they need. */
export function fixSources(run: Run, sources: readonly Source[], terminal: Terminal): void {
  const fixing = new Fixing(run, sources);
  const isFilter = run.mode === 'fix' && run.request.input !== undefined;
  const vet = () => {
    fixing.keepStrayBytes();
    if (!isFilter) checkTypes(run, fixing);
  };
  fixing.shareHelpers();
  vet();
  // Nobody is asked about a rewrite that would be taken back.
  if (run.request.interactive) {
    fixing.review(createReviewer(run, terminal));
    vet();
  }

  const results = new Map(fixing.results().map((result) => [result.path, result]));
  run.files = run.files.map((file) => results.get(file.path) ?? file);
  const wanted = [...run.workspace.wanted].sort().map((path) => asWord(pathFrom(run.cwd, path)));
  if (wanted.length > 0) {
    run.notes.push(
      `Some calls change only together with files that were not given. Give these too:\n${wanted.join(' ')}`,
    );
  }
  const changes = fixing.changes();
  if (isFilter) {
    for (const { bytes } of sources) terminal.stdout.write(changes[0] ? changeOfSource(changes[0]).after : bytes);
    return;
  }
  const copies = fixing.copies();
  if (run.mode === 'diff') printPatch(run, changes, copies, terminal.stdout);
  else withoutInterrupts(() => writeAll(run, changes, copies));
  for (const { path } of run.copies.filter(({ path, replaces }) => !replaces && isLeftOutOfGit(path))) {
    run.notes.push(`Warning: git ignores ${pathFrom(run.cwd, path)}. Add it with \`git add --force\`.`);
  }
  if (run.mode === 'fix') run.notes.push(...eslintAdvice(run));
}

function printPatch(run: Run, changes: Change[], copies: PlannedCopy[], stdout: Output): void {
  const files = [...changes.map(changeOfSource), ...copies.map(changeOfCopy)];
  const paths = files.map(({ path }) => path);
  const root = patchRootFor(run.cwd, paths);
  run.progress.clear();
  for (const file of files) stdout.write(patchFor(file, root));
  run.copies.push(...copies);
  if (paths.some((path) => !isInside(run.cwd, path))) {
    run.notes.push(`The patch reaches outside this folder. Apply it in ${root}.`);
  }
}
