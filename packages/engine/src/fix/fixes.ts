import { reportOn } from '../check-file.ts';
import { PASS_LIMIT } from '../limits.ts';
import type { FileReport, FixedFile, FixRun, Objection, Problem, Reviewer, SourceText } from '../report.ts';
import { type Draft, withTies } from './draft.ts';
import { Passes, type Setting } from './passes.ts';

/** Past this many trials for one file, a group of rewrites that fails is taken back whole. */
const TRIAL_LIMIT = 40;

/** The fixed texts of a project, from which rewrites can still be taken back. */
export class Fixes implements FixRun {
  private readonly passes: Passes;

  constructor(files: readonly SourceText[], setting: Setting) {
    this.passes = new Passes(files, setting);
    this.redo(files.map(({ path }) => path));
  }

  changed(): FixedFile[] {
    return this.drafts
      .filter(({ applied }) => applied.length > 0)
      .map(({ path, text, applied, ties }) => ({ path, text, applied, ties: [...ties].map((tied) => tied.path) }));
  }

  redo(paths: readonly string[]): void {
    const scope = withTies(paths.flatMap((path) => this.passes.drafts.get(path) ?? []));
    if (scope.size === 0) return;
    this.passes.redo(scope);
    this.dropFailures(scope);
  }

  review(reviewer: Reviewer): void {
    this.passes.reviewer = reviewer;
    this.redo(this.changed().map(({ path }) => path));
  }

  takeBack(path: string, objection: Objection): void {
    const draft = this.passes.drafts.get(path);
    if (!draft) return;
    this.narrow(draft, objection);
    this.dropFailures(withTies([draft]));
  }

  reports(): Map<string, FileReport> {
    return new Map(this.drafts.map((draft) => [draft.path, this.reportOn(draft)]));
  }

  private get drafts(): Draft[] {
    return [...this.passes.drafts.values()];
  }

  /** The other files may have drawn conclusions from a text that is now gone, so all of them start again. */
  private dropFailures(scope: Set<Draft>): void {
    const failed = () => this.drafts.find(({ failure, applied }) => failure !== undefined && applied.length > 0);
    while (failed()) {
      for (let draft = failed(); draft; draft = failed()) this.narrow(draft, () => undefined);
      this.passes.redo(scope);
    }
  }

  /** Keeps as many of a file's rewrites as raise no objection, which it finds by halving. */
  private narrow(draft: Draft, objection: Objection): void {
    const { refusals } = this.passes;
    const verdict = () => (draft.applied.length > 0 ? (draft.failure ?? objection(draft.text)) : undefined);
    const retry = () => {
      this.passes.redo(withTies([draft]));
      return verdict();
    };
    const first = verdict();
    if (first === undefined) return;
    const suspects = new Map(draft.applied.map(({ id, at }) => [id, at]));
    for (const id of suspects.keys()) refusals.set(id, first);
    // Lesser rewrites may step in for the suspects, and must be cleared before the suspects can be tried.
    retry();
    this.narrow(draft, objection);

    let trials = 0;
    const halve = (ids: string[], reason: string): void => {
      for (const id of ids) refusals.set(id, reason);
      if (ids.length === 1 || trials >= TRIAL_LIMIT) return;
      for (const half of [ids.slice(0, ids.length >>> 1), ids.slice(ids.length >>> 1)]) {
        trials++;
        for (const id of half) refusals.delete(id);
        const found = retry();
        if (found !== undefined) halve(half, found);
      }
    };
    halve([...suspects.keys()], first);
    if (trials > 0) retry();

    for (const [id, at] of suspects) {
      const reason = refusals.get(id);
      const message = `A rewrite was taken back: ${reason}.`;
      if (reason !== undefined) draft.dropped.set(id, { kind: 'dropped-rewrite', message, at });
    }
  }

  private reportOn(draft: Draft): FileReport {
    const { passes } = this;
    const checked = passes.check(draft);
    const { findings, problems } =
      'faults' in checked
        ? reportOn(checked, (fault) => {
            const reason = passes.refusals.get(passes.idOfCall(fault.site, checked).id);
            return reason === undefined ? checked.remedies.remedyFor(fault) : { kind: 'declined', reason };
          })
        : checked;
    const limit: Problem = { kind: 'limit', message: `Fixing stopped after ${PASS_LIMIT} passes.`, at: undefined };
    return { findings, problems: [...problems, ...draft.dropped.values(), ...(draft.isUnfinished ? [limit] : [])] };
  }
}
