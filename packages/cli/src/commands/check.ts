import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isIgnored, isRuntimeCopy } from '@debash/engine';
import type { CheckRequest } from '../arguments.ts';
import { baselinePathFor, readBaseline, updateBaseline } from '../baseline.ts';
import { causeOf } from '../failure.ts';
import { discover } from '../files/discover.ts';
import { decode } from '../files/encoding.ts';
import { looksMinified } from '../files/kinds.ts';
import { fixOne, isChanged } from '../fix/fixing.ts';
import { printReport } from '../formats/print.ts';
import { createProgress } from '../progress.ts';
import { applyReportingFlags, unfollowedNotes } from '../reporting.ts';
import { emptyResult, exitCodeOf, type FileResult, pathFrom } from '../result.ts';
import type { Run } from '../run.ts';
import { counted, type Terminal } from '../terminal.ts';
import { createWorkspace, type Source } from '../workspace.ts';

export function check(request: CheckRequest, terminal: Terminal): number {
  const { cwd, stdout, stderr } = terminal;
  const { mode, input } = request;
  const baselinePath = baselinePathFor(cwd);
  const workspace = createWorkspace(request, request.baseline === 'use' ? readBaseline(baselinePath) : undefined);
  // A wrong config or rule name is refused even where no file is found.
  workspace.scopeFor(cwd);
  const progress = createProgress(terminal);
  const run: Run = { cwd, mode, request, workspace, progress, files: [], copies: [], notes: [], fixings: [] };

  const piped = input === undefined ? undefined : sourceOf(run, resolve(cwd, input), terminal.readInput());
  try {
    if (piped) checkInput(run, piped, terminal);
    else checkFiles(run);
    if (run.fixings.length > 0) {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- It loads the compiler.
      const { finishFixes }: typeof import('../fix/finish.ts') = require('../fix/finish.ts');
      finishFixes(run, stdout);
    }
  } finally {
    progress.clear();
  }
  if (request.baseline === 'update') recordFindings(run, baselinePath);
  applyReportingFlags(run, piped?.text);
  const isOutputTaken = mode === 'diff' || (mode === 'fix' && input !== undefined);
  printReport(run, request, isOutputTaken ? stderr : stdout, terminal);
  return exitCodeOf(run);
}

function checkFiles(run: Run): void {
  const { request, workspace, cwd, progress } = run;
  const { files, unreadable, notes } = discover(request.paths, cwd, (folder) => workspace.scopeFor(folder).config);
  run.notes.push(...notes);
  const read = (path: string) => {
    try {
      return sourceOf(run, path, readFileSync(path));
    } catch (error) {
      files.delete(path);
      unreadable.push({ path, cause: causeOf(error) });
      return undefined;
    }
  };

  const unfollowed = new Map<string, string[]>();
  for (const path of files.keys()) {
    progress.show(() => `Reading ${pathFrom(cwd, path)}`);
    const source = read(path);
    for (const specifier of new Set(source?.engine.survey(path, source.text).unfollowed))
      unfollowed.set(specifier, [...(unfollowed.get(specifier) ?? []), path]);
  }
  run.notes.push(...unfollowedNotes(unfollowed, cwd));
  for (const [path, isNamed] of files) {
    progress.show(() => `Checking ${run.files.length + 1} of ${files.size}: ${pathFrom(cwd, path)}`);
    if (!workspace.scopeFor(dirname(path)).engine.mayMatter(path)) {
      run.files.push(emptyResult(path));
      continue;
    }
    const source = read(path);
    if (source && (isNamed || !looksMinified(source.text))) run.files.push(checkSource(run, source));
    else if (source)
      run.notes.push(`${pathFrom(cwd, path)} was skipped: it looks minified. Name it to have it checked.`);
  }
  run.files.push(...unreadable.map(({ path, cause }) => emptyResult(path, [{ message: `Not read: ${cause}.` }])));
}

function checkInput(run: Run, source: Source, terminal: Terminal): void {
  const { path } = source;
  const isSkipped = isRuntimeCopy(path) || isIgnored(source.config, path);
  const result = isSkipped ? emptyResult(path) : checkSource(run, source);
  run.files.push(result);
  if (run.mode !== 'fix') return;
  run.fixings.length = 0;
  terminal.stdout.write(isChanged(result) ? source.encode(result.text) : source.bytes);
}

function sourceOf({ workspace }: Run, path: string, bytes: Buffer): Source {
  return { path, bytes, ...decode(bytes), ...workspace.scopeFor(dirname(path)) };
}

function checkSource({ mode, workspace, fixings }: Run, source: Source): FileResult {
  if (mode === 'lint') return workspace.lint(source);
  const fixing = fixOne(source, workspace);
  if (isChanged(fixing.result) || source.text.includes('debash-runtime')) fixings.push(fixing);
  return fixing.result;
}

function recordFindings({ workspace, files, notes, cwd }: Run, path: string): void {
  const hasRun = (file: string, rule: string) => workspace.scopeFor(dirname(file)).rules.has(rule);
  const total = updateBaseline(path, files, hasRun);
  for (const file of files.filter(({ troubles }) => troubles.length === 0))
    file.baselined = file.messages.splice(0).length;
  notes.push(
    `${pathFrom(cwd, path)} now holds ${counted(total, 'finding')}. Commit it: later runs fail only on new ones.`,
  );
}
