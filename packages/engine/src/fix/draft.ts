import type { CheckedFile } from '../check-file.ts';
import type { AppliedFix, FileReport, Position, Problem } from '../report.ts';
import { History } from './history.ts';

/** Names a rewrite by its place in the file's first text, so that it is known again when the file is fixed anew. */
export interface FixId {
  id: string;
  at: Position;
}

/** A file on its way to being fixed. */
export class Draft {
  readonly path: string;
  readonly original: string;
  /** The files that a rewrite has ever changed together with this one. */
  readonly ties = new Set<Draft>();
  /** What was taken back, by the id of the fix. */
  readonly dropped = new Map<string, Problem>();
  text: string;
  applied: AppliedFix[] = [];
  history: History;
  /** What is known of `text`. It is forgotten whenever any file changes, unless it says that the file runs nothing. */
  checked: CheckedFile | FileReport | undefined;
  /** Present from an edit until the new text is found sound. */
  namesAtStake: string[] | undefined;
  /** Why the last rewrites left no text that can be kept. */
  failure: string | undefined;
  /** Rewrites were still on offer at the limit of passes. */
  isUnfinished = false;
  private counts = new Map<string, number>();

  constructor(path: string, original: string) {
    this.path = path;
    this.original = original;
    this.text = original;
    this.history = new History(original);
  }

  reset(): void {
    this.text = this.original;
    this.history = new History(this.original);
    this.applied = [];
    this.counts = new Map();
    this.checked = this.failure = this.namesAtStake = undefined;
    this.isUnfinished = false;
  }

  /** The id of the next fix of the call, or of all that belongs to the declaration, at an offset of `text`. */
  identify(kind: 'call' | 'declaration', offset: number): FixId {
    const at = this.history.originOf(offset);
    const place = `${this.path} ${kind} ${at.offset}`;
    return { id: `${place} ${this.counts.get(place) ?? 0}`, at };
  }

  /** Takes note that the fix is made, so that the next one at its place is another. */
  spend(id: string): void {
    const cut = id.lastIndexOf(' ');
    this.counts.set(id.slice(0, cut), Number(id.slice(cut + 1)) + 1);
  }
}

/** The drafts, and all that are tied to them in turn. */
export function withTies(drafts: Iterable<Draft>): Set<Draft> {
  const all = new Set(drafts);
  for (const draft of all) for (const tied of draft.ties) all.add(tied);
  return all;
}
