import { type Edit, inOrder } from '@debash/codemod';
import type { Position } from '../report.ts';
import { countUpTo, locatorFor } from '../source/positions.ts';

/** The edits made so far, which tie a place in the latest text of a file to its place in the first. */
export class History {
  private readonly passes: { edits: Edit[]; newStarts: number[] }[] = [];
  private readonly locate: (offset: number) => Position;

  constructor(original: string) {
    this.locate = locatorFor(original);
  }

  originOf(latest: number): Position {
    const offset = this.passes.reduceRight((later, { edits, newStarts }) => {
      const index = countUpTo(newStarts, later) - 1;
      const edit = edits[index];
      if (!edit) return later;
      const beyond = later - (newStarts[index] ?? 0) - edit.text.length;
      return beyond < 0 ? edit.start : edit.end + beyond;
    }, latest);
    return this.locate(offset);
  }

  record(given: readonly Edit[]): void {
    const edits = inOrder(given);
    let growth = 0;
    const newStarts = edits.map(({ start, end, text }) => {
      const newStart = start + growth;
      growth += text.length - (end - start);
      return newStart;
    });
    this.passes.push({ edits, newStarts });
  }
}
