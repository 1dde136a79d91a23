import { dirname, resolve } from 'node:path';
import { isIgnored, isRuntimeCopy } from '@debash/engine';
import type { CheckRequest } from '../arguments.ts';
import { baselinePathFor, readBaseline, updateBaseline } from '../baseline.ts';
import { causeOf } from '../failure.ts';
import { discover } from '../files/discover.ts';
import { looksMinified } from '../files/kinds.ts';
import { printReport } from '../formats/print.ts';
import { createProgress } from '../progress.ts';
import { applyReportingFlags, unfollowedNotes } from '../reporting.ts';
import { emptyResult, exitCodeOf, pathFrom } from '../result.ts';
import type { Run } from '../run.ts';
import { counted, type Terminal } from '../terminal.ts';
import { startThreads } from '../threads/threads.ts';
import { createWorkspace, type Source } from '../workspace.ts';

export function check(request: CheckRequest, terminal: Terminal): number {
  const { cwd, stdout, stderr } = terminal;
  const { mode, input } = request;
  const baselinePath = baselinePathFor(cwd);
  const workspace = createWorkspace(request, cwd, request.baseline === 'use' ? readBaseline(baselinePath) : undefined);
  // A wrong config or rule name is refused even where no file is found.
  workspace.scopeFor(cwd);
  const progress = createProgress(terminal);
  const run: Run = { cwd, mode, request, workspace, progress, files: [], copies: [], notes: [] };

  const piped = input === undefined ? undefined : workspace.read(resolve(cwd, input), terminal.readInput());
  try {
    const sources = piped ? sourcesInInput(run, piped, terminal) : sourcesInFiles(run, terminal);
    if (mode === 'lint') for (const source of sources) run.files.push(workspace.lint(source));
    else fix(run, sources, terminal);
  } finally {
    progress.clear();
  }
  if (request.baseline === 'update') recordFindings(run, baselinePath);
  applyReportingFlags(run, piped?.text);
  const isOutputTaken = mode === 'diff' || (mode === 'fix' && input !== undefined);
  printReport(run, request, isOutputTaken ? stderr : stdout, terminal);
  return exitCodeOf(run);
}

function fix(run: Run, sources: Iterable<Source>, terminal: Terminal): void {
  const all: Source[] = [];
  for (const source of sources) {
    all.push(source);
    run.files.push(emptyResult(source.path));
  }
  if (all.length === 0) return;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- It loads the compiler.
  const { fixSources }: typeof import('../fix/fix-sources.ts') = require('../fix/fix-sources.ts');
  fixSources(run, all, terminal);
}

/** The files that may run commands, each read when its turn comes. The others get their results on the way. */
function* sourcesInFiles(run: Run, { bundle }: Terminal): Generator<Source> {
  const { request, workspace, cwd, progress } = run;
  const { files, unreadable, notes } = discover(request.paths, cwd, (folder) => workspace.scopeFor(folder).config);
  run.notes.push(...notes);
  const read = (path: string) => {
    try {
      return workspace.read(path);
    } catch (error) {
      files.delete(path);
      unreadable.push({ path, cause: causeOf(error) });
      return undefined;
    }
  };

  const unfollowed = new Map<string, string[]>();
  for (const [path, isNamed] of files) {
    progress.show(() => `Reading ${pathFrom(cwd, path)}`);
    const source = read(path);
    if (source && (isNamed || !looksMinified(source.text))) workspace.given.add(path);
    for (const specifier of new Set(source?.engine.survey(path, source.text).unfollowed))
      unfollowed.set(specifier, [...(unfollowed.get(specifier) ?? []), path]);
  }
  run.notes.push(...unfollowedNotes(unfollowed, cwd));
  const mayMatter = (path: string) => workspace.scopeFor(dirname(path)).engine.mayMatter(path);
  const shared = [...workspace.given].filter(mayMatter);
  const threads = run.mode === 'lint' && bundle !== undefined ? startThreads(run, shared, bundle) : undefined;
  try {
    for (const path of files.keys()) {
      progress.show(() => `Checking ${run.files.length + 1} of ${files.size}: ${pathFrom(cwd, path)}`);
      const known = mayMatter(path) ? threads?.resultFor(path) : emptyResult(path);
      if (known) run.files.push(known);
      const source = known ? undefined : read(path);
      if (source && workspace.given.has(path)) yield source;
      else if (source)
        run.notes.push(`${pathFrom(cwd, path)} was skipped: it looks minified. Name it to have it checked.`);
    }
  } finally {
    threads?.stop();
  }
  run.files.push(...unreadable.map(({ path, cause }) => emptyResult(path, [{ message: `Not read: ${cause}.` }])));
}

function sourcesInInput({ workspace, files, mode }: Run, source: Source, { stdout }: Terminal): Source[] {
  const { path, config, bytes } = source;
  workspace.given.add(path);
  if (!isRuntimeCopy(path) && !isIgnored(config, path)) return [source];
  files.push(emptyResult(path));
  if (mode === 'fix') stdout.write(bytes);
  return [];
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
