import type { CallSite } from '@debash/analysis';
import type { Edit, Rewrite } from '@debash/codemod';
import type { CheckedFile } from './check-file.ts';
import type { AppliedFix, Position } from './report.ts';
import { countUpTo, locatorFor } from './source/positions.ts';

export interface Candidate {
  site: CallSite;
  rewrite: Rewrite;
  rules: string[];
}

/** The fixes made so far, which tie a call in the latest text to its place in the first. */
export class History {
  readonly applied: AppliedFix[] = [];
  private readonly passes: { edits: Edit[]; newStarts: number[] }[] = [];
  private readonly counts = new Map<number, number>();
  private readonly locate: (offset: number) => Position;

  constructor(original: string) {
    this.locate = locatorFor(original);
  }

  /** The id that the call's next fix would have. */
  identify(file: CheckedFile, site: CallSite): { id: string; at: Position } {
    const offset = this.passes.reduceRight((later, { edits, newStarts }) => {
      const index = countUpTo(newStarts, later) - 1;
      const edit = edits[index];
      if (!edit) return later;
      const beyond = later - (newStarts[index] ?? 0) - edit.text.length;
      return beyond < 0 ? edit.start : edit.end + beyond;
    }, site.node.getStart() + file.script.offset);
    return { id: `${offset}:${this.counts.get(offset) ?? 0}`, at: this.locate(offset) };
  }

  record(file: CheckedFile, candidates: Candidate[], given: Edit[]): void {
    const fixes = candidates.map(({ site, rules, rewrite: { tier, title, changes } }) => ({
      ...this.identify(file, site),
      rules,
      tier,
      title,
      changes,
    }));
    for (const fix of fixes) {
      this.applied.push(fix);
      this.counts.set(fix.at.offset, (this.counts.get(fix.at.offset) ?? 0) + 1);
    }
    const edits = given.toSorted((left, right) => left.start - right.start || left.end - right.end);
    let growth = 0;
    const newStarts = edits.map(({ start, end, text }) => {
      const newStart = start + growth;
      growth += text.length - (end - start);
      return newStart;
    });
    this.passes.push({ edits, newStarts });
  }
}
