import { ts } from 'ts-morph';
import type { Edit } from '../../rewrite.ts';
import { lineStart, startsLine } from '../lines.ts';

/** Whole statements of a file, with the edits that fall among them. */
export interface Stretch {
  start: number;
  end: number;
  edits: Edit[];
  /** A comment tells Prettier to leave one of the statements around it alone. */
  isExempt: boolean;
}

/** Groups edits by the smallest statements that hold them and start a line. */
export function stretchesOf(edits: readonly Edit[], file: ts.SourceFile): Stretch[] {
  const stretches: Stretch[] = [];
  for (const edit of edits) {
    const stretch = stretchAround(edit, file);
    for (let last = stretches.at(-1); last && last.end >= stretch.start; last = stretches.at(-1)) {
      stretches.pop();
      stretch.start = Math.min(stretch.start, last.start);
      stretch.end = Math.max(stretch.end, last.end);
      stretch.isExempt ||= last.isExempt;
      for (const later of stretch.edits) last.edits.push(later);
      stretch.edits = last.edits;
    }
    stretches.push(stretch);
  }
  return stretches;
}

function stretchAround(edit: Edit, file: ts.SourceFile): Stretch {
  const { text } = file;
  let { start, end } = edit;
  let isExempt = false;
  for (let node: ts.Node | undefined = file; node; node = childHolding(edit, node)) {
    isExempt ||= node !== file && isPrettierIgnored(node);
    if (!hasStatements(node)) continue;
    const met = overlapping(node.statements, edit).filter((each) => each.getStart() <= edit.end);
    const from = Math.min(edit.start, met[0]?.getStart() ?? Infinity);
    const isInside = node === file || (node.statements.pos <= edit.start && edit.end < node.end);
    if (!isInside || (node !== file && met.length > 0 && !startsLine(text, met[0]?.getStart() ?? 0))) continue;
    start = startsLine(text, from) ? lineStart(text, from) : from;
    end = Math.max(edit.end, met.at(-1)?.end ?? 0);
  }
  return { start, end, edits: [edit], isExempt };
}

function hasStatements(node: ts.Node): node is ts.Node & { statements: ts.NodeArray<ts.Statement> } {
  return 'statements' in node;
}

function isPrettierIgnored(node: ts.Node): boolean {
  return node.getSourceFile().text.slice(node.pos, node.getStart()).includes('prettier-ignore');
}

function childHolding(edit: Edit, node: ts.Node): ts.Node | undefined {
  const holding = (child: ts.Node) => (child.pos <= edit.start && edit.end <= child.end ? child : undefined);
  return ts.forEachChild(node, holding, (children) => overlapping(children, edit).find(holding));
}

/** Found by halving, since a file may have thousands of statements and an edit in each. */
function overlapping<Item extends ts.Node>(nodes: readonly Item[], { start, end }: Edit): Item[] {
  let low = 0;
  for (let high = nodes.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((nodes[middle]?.end ?? Infinity) < start) low = middle + 1;
    else high = middle;
  }
  let past = low;
  while ((nodes[past]?.pos ?? Infinity) <= end) past++;
  return nodes.slice(low, past);
}
