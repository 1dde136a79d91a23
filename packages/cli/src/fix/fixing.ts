import {
  betterServedByCopy,
  type FixedFile,
  type FixRun,
  type Objection,
  type PlannedCopy,
  type Reviewer,
} from '@debash/engine';
import { countStrayBytes } from '../files/encoding.ts';
import { type FileResult, pathFrom } from '../result.ts';
import type { Run } from '../run.ts';
import type { Scope, Source } from '../workspace.ts';
import { collectGarbage } from './collect-garbage.ts';

/** A file with its fixed text. */
export interface Change extends FixedFile {
  source: Source;
}

/** The files of a run on their way to being fixed, whichever config each is under. Nothing is written. */
export class Fixing {
  private readonly run: Run;
  private readonly sources: Map<string, Source>;
  private readonly runs = new Map<Scope['engine'], FixRun>();

  constructor(run: Run, sources: readonly Source[]) {
    const { progress, cwd } = run;
    this.run = run;
    this.sources = new Map(sources.map((source) => [source.path, source]));
    for (const scope of sources) {
      if (this.runs.has(scope.engine)) continue;
      const own = sources.filter(({ engine }) => engine === scope.engine);
      const options = {
        ...scope.options,
        read: (path: string) => this.sourceOf(path).text,
        betweenPasses: collectGarbage,
        onCheck: (path: string) => progress.show(() => `Fixing ${pathFrom(cwd, path)}`),
      };
      this.runs.set(scope.engine, scope.engine.fix(own, options));
    }
  }

  changes(): Change[] {
    return [...this.runs.values()]
      .flatMap((each) => each.changed())
      .map((file) => ({ ...file, source: this.sourceOf(file.path) }));
  }

  /** The copies of the runtime that must change to serve the files as they now are. */
  copies(): PlannedCopy[] {
    const texts = new Map(this.changes().map(({ path, text }) => [path, text]));
    const files = [...this.sources.values()]
      .map(({ path, text, config }) => ({ path, text: texts.get(path) ?? text, config }))
      .filter(({ text }) => text.includes('debash-runtime'));
    return this.run.workspace.copyPlan().copiesFor(files);
  }

  /** Each file is first given its own small helpers, since only the result shows where the copy is the better home. */
  shareHelpers(): void {
    const { sharing } = this.run.workspace;
    const paths = betterServedByCopy(this.changes());
    for (const path of paths) sharing.add(path);
    for (const each of this.runs.values()) each.redo(paths);
  }

  review(reviewer: Reviewer): void {
    for (const each of this.runs.values()) each.review(reviewer);
  }

  takeBack(path: string, objection: Objection): void {
    this.runs.get(this.sourceOf(path).engine)?.takeBack(path, objection);
  }

  /** A byte of a legacy code page cannot be written as a JavaScript string's escape. */
  keepStrayBytes(): void {
    const reason = 'the command holds bytes that are not UTF-8; save the file as UTF-8';
    for (const { path, source } of this.changes()) {
      const count = countStrayBytes(source.text);
      if (count > 0) this.takeBack(path, (text) => (countStrayBytes(text) === count ? undefined : reason));
    }
  }

  results(): FileResult[] {
    const changes = new Map(this.changes().map((change) => [change.path, change]));
    return [...this.runs.values()]
      .flatMap((each) => [...each.reports()])
      .map(([path, report]) => {
        const { text, applied } = changes.get(path) ?? { text: this.sourceOf(path).text, applied: [] };
        return { ...this.run.workspace.resultOf(path, text, report), ...(applied.length > 0 && { text, applied }) };
      });
  }

  private sourceOf(path: string): Source {
    const source = this.sources.get(path) ?? this.run.workspace.read(path);
    this.sources.set(path, source);
    return source;
  }
}
