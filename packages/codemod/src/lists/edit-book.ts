import { append, cached } from '@debash/analysis';
import { type Change, type Code, everythingIn, type Expression, isDeclined, type Outcome } from '@debash/translate';
import { ts } from 'ts-morph';
import { applyEdits } from '../edits.ts';
import { rescueComments } from '../file/comments.ts';
import { Editor, sourceNodeOf } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { asOne, fileOf } from '../file/joint.ts';
import type { Edit, Rewrite } from '../rewrite.ts';
import type { Obstacle } from './phrase.ts';

/** The change to one place. */
export interface Step {
  node: ts.Node;
  /** It changes a call that runs a command, directly or through a wrapper. */
  isCall?: boolean;
  /** What may behave differently for it. Writing it may show more. */
  changes?: readonly Change[];
  write(pen: Pen): Outcome<unknown>;
}

export interface Pen {
  editor: Editor;
  file: File;
  /** Gives the user's code inside it the edits that were made there. */
  update(code: readonly Code[]): void;
  print(code: Expression): string;
  changes: Change[];
}

/** Takes steps from the inside out, so that one call may stand in the arguments of another. */
export function takeSteps(
  steps: readonly Step[],
  home: File,
): { parts: Rewrite[]; obstacles: Obstacle[]; guesses: Obstacle[] } {
  const within = new Map<ts.Node, Edit[]>();
  const absorbed = new Set<Edit>();
  const parts = new Map<Step, Rewrite>();
  const obstacles: Obstacle[] = [];
  const guesses: Obstacle[] = [];

  function update(roots: readonly Code[]): void {
    for (const code of everythingIn(roots)) {
      const node = sourceNodeOf(code);
      if (!node || code.kind !== 'user') continue;
      const start = node.getStart();
      const inside = outermost((within.get(node) ?? []).filter((edit) => start <= edit.start && edit.end <= node.end));
      if (inside.length === 0) continue;
      for (const edit of inside) absorbed.add(edit);
      const moved = inside.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
      code.text = applyEdits(node.getText(), moved);
      if (inside.some((edit) => edit.start === start && edit.end === node.end)) code.binding = 'loose';
    }
  }

  function take({ node, write, changes: known = [] }: Step): Outcome<Rewrite> {
    const file = fileOf(node, home);
    if (isDeclined(file)) return file;
    const editor = new Editor(file, node);
    const print = (code: Expression) => {
      update([code]);
      return editor.print(code);
    };
    const changes = [...known];
    const written = write({ editor, file, update, print, changes });
    if (isDeclined(written)) return written;
    const guess = changes.find(({ tier }) => tier === 'unsafe');
    if (guess) guesses.push({ node, reason: `only with --unsafe. ${guess.text}` });
    return rescueComments(node, editor) ?? editor.finish('', changes);
  }

  for (const step of steps.toSorted((left, right) => left.node.getWidth() - right.node.getWidth())) {
    const part = take(step);
    if (isDeclined(part)) obstacles.push({ node: step.node, reason: part.reason });
    else {
      parts.set(step, part);
      for (let node = step.node; !ts.isSourceFile(node); node = node.parent)
        if (ts.isExpression(node)) for (const edit of part.edits) append(within, node, edit);
    }
  }
  for (const part of parts.values()) part.edits = part.edits.filter((edit) => !absorbed.has(edit));
  return { parts: byCall(parts), obstacles, guesses };
}

/** One rewrite for each call. What else changes in a file goes with its first call. */
function byCall(parts: ReadonlyMap<Step, Rewrite>): Rewrite[] {
  const groups = new Map<Step, Rewrite[]>();
  const firsts = new Map<ts.SourceFile, Step>();
  const callsFirst = [...parts].sort(([left], [right]) => Number(right.isCall === true) - Number(left.isCall === true));
  for (const [step, part] of callsFirst) {
    const first = cached(firsts, part.source, () => step);
    append(groups, step.isCall && part.edits.length > 0 ? step : first, part);
  }
  return [...groups].map(([{ node }, group]) => asOne(group, node.getSourceFile()));
}

function outermost(edits: readonly Edit[]): Edit[] {
  const isInside = (inner: Edit, outer: Edit) =>
    inner !== outer &&
    outer.start <= inner.start &&
    inner.end <= outer.end &&
    inner.start < outer.end &&
    outer.start < inner.end;
  return edits.filter((edit, at) => !edits.slice(at + 1).some((later) => isInside(edit, later)));
}
