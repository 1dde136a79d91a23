import { append } from '@debash/analysis';
import { decline, isDeclined, type Outcome, type Tier } from '@debash/translate';
import type { ts } from 'ts-morph';
import { inOrder } from '../edits.ts';
import type { FilePart, Rewrite } from '../rewrite.ts';
import { type File, openFile } from './file.ts';

const RISKIEST_FIRST: readonly Tier[] = ['unsafe', 'corrective', 'safe'];

/** The file that holds a node, ready for an `Editor`. It may be `from` itself. */
export function fileOf(node: ts.Node, from: File): Outcome<File> {
  const source = node.getSourceFile();
  if (source === from.ast) return from;
  const opened = from.context.neighbours.open(source);
  return isDeclined(opened) ? opened : openFile(opened.unit, opened.context);
}

/** Makes one rewrite of several, in any files, that change together because of the declaration `subject`. */
export function joinRewrites(subject: ts.Node, title: string, all: readonly Rewrite[], from: File): Outcome<Rewrite> {
  const home = subject.getSourceFile();
  const bySource = new Map<ts.SourceFile, FilePart[]>();
  for (const part of all.flatMap(partsOf)) append(bySource, part.source, part);
  const rewrite: Rewrite = {
    ...asOne(all, home),
    ...merged(home, bySource.get(home) ?? []),
    title,
    subject,
    members: all.flatMap((each) => each.members ?? each),
    elsewhere: [...bySource].flatMap(([source, parts]) => (source === home ? [] : merged(source, parts))),
  };
  if (partsOf(rewrite).some(overlaps)) return decline('one of the calls that must change stands inside another');
  const objection = from.context.neighbours.objectionTo(rewrite);
  return objection === undefined ? rewrite : decline(objection);
}

/** Makes one rewrite of several in one file. */
export function asOne(all: readonly Rewrite[], source: ts.SourceFile): Rewrite {
  return {
    ...merged(source, all),
    kind: 'rewrite',
    tier: RISKIEST_FIRST.find((tier) => all.some((each) => each.tier === tier)) ?? 'safe',
    title: all[0]?.title ?? '',
    changes: [...new Set(all.flatMap(({ changes }) => changes))],
  };
}

export function partsOf(rewrite: Rewrite): FilePart[] {
  return [rewrite, ...(rewrite.elsewhere ?? [])];
}

function merged(source: ts.SourceFile, parts: readonly FilePart[]): FilePart {
  return {
    source,
    edits: inOrder(parts.flatMap(({ edits }) => edits)),
    imports: parts.flatMap(({ imports }) => imports),
    released: parts.flatMap(({ released }) => released),
    kept: parts.flatMap(({ kept }) => kept),
  };
}

function overlaps({ edits }: FilePart): boolean {
  return edits.some(({ start }, at) => start < (edits[at - 1]?.end ?? 0));
}
