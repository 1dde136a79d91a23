import { diffLines } from 'diff';
import { ts } from 'ts-morph';
import { applyEdits } from '../../edits.ts';
import type { Edit } from '../../rewrite.ts';
import type { File } from '../file.ts';
import { endsLine, lineEnd, lineStart, startsLine } from '../lines.ts';
import { ownEnd } from '../semicolons.ts';
import { blocksIn, canFormat, formatPieces, piecesOf } from './format-node.ts';
import { type Stretch, stretchesOf } from './stretches.ts';

interface Span {
  start: number;
  end: number;
}

/** The new text of a stretch, with the spans of it that the edits wrote. */
interface Passage {
  text: string;
  written: Span[];
  file: File;
}

/** An author who lets a line run over does not mind it growing by this much. */
const TOLERATED_GROWTH = 1.3;
/** Lines are not broken to save fewer columns than this. */
const LEAST_GAIN = 20;

/**
 * Lays out what the edits write. Where the project uses Prettier, each changed statement becomes what Prettier makes
 * of it. Elsewhere only lines that have grown too long are broken, and no other line changes.
 */
export function laidOut(edits: readonly Edit[], file: File): Edit[] {
  return stretchesOf(edits, file.ast).flatMap((stretch) => {
    const passage = passageOf(stretch, file);
    const improvements = stretch.isExempt
      ? []
      : file.style.prettier
        ? formatChanged(passage)
        : breakLongLines(passage, stretch);
    const text = applyEdits(passage.text, improvements);
    return text === passage.text ? stretch.edits : differences(stretch, text, file);
  });
}

function passageOf({ start, end, edits }: Stretch, file: File): Passage {
  let growth = -start;
  const written = edits.map((edit) => {
    const from = edit.start + growth;
    growth += edit.text.length - (edit.end - edit.start);
    // A new margin counts for what follows it.
    if (/^[ \t]+$/.test(edit.text)) return { start: from, end: from + edit.text.length + 1 };
    const lead = edit.text.length - edit.text.trimStart().length;
    return { start: from + lead, end: from + lead + edit.text.trim().length };
  });
  const shifted = edits.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
  return { text: applyEdits(file.text.slice(start, end), shifted), written, file };
}

function parse({ text, file }: Passage): ts.SourceFile | undefined {
  const isJsx = file.ast.languageVariant === ts.LanguageVariant.JSX;
  const kind = file.typescript ? (isJsx ? ts.ScriptKind.TSX : ts.ScriptKind.TS) : ts.ScriptKind.JS;
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const ast = ts.createSourceFile('passage', text, options, true, kind);
  return (ast as { parseDiagnostics?: unknown[] }).parseDiagnostics?.length ? undefined : ast;
}

function formatChanged(passage: Passage): Edit[] {
  const { text, file } = passage;
  const visit = (statement: ts.Statement): Edit[] => {
    const whole = { start: statement.getStart(), end: statement.end };
    if (!isWritten(whole, passage)) return [];
    const blocks = blocksIn(statement);
    const inside = () => blocks.flatMap((block) => block.statements.flatMap(visit));
    const isChanged = piecesOf(statement, blocks).some((piece) => isWritten(piece, passage));
    if (!isChanged || !hasOwnLines(statement, text)) return inside();
    const around = formatPieces(statement, blocks, file);
    if (around) return [...replacing(statement, blocks, around), ...inside()];
    const all = blocks.length > 0 ? formatPieces(statement, [], file) : undefined;
    return all ? replacing(statement, [], all) : inside();
  };
  return parse(passage)?.statements.flatMap(visit) ?? [];
}

function breakLongLines(passage: Passage, stretch: Stretch): Edit[] {
  const { text, file } = passage;
  const oldWidth = stretch.edits.reduce(
    (most, { start, end }) => Math.max(most, widthOf(linesAround({ start, end }, file.text), file)),
    0,
  );
  const limit = oldWidth > file.style.width ? oldWidth * TOLERATED_GROWTH : file.style.width;
  if (widthOf(text, file) <= limit) return [];
  const long = linesOf(text).filter(
    (line) => widthOf(text.slice(line.start, line.end), file) > limit && isWritten(line, passage),
  );
  const ast = long.length > 0 ? parse(passage) : undefined;
  const edits: Edit[] = [];
  for (const line of long) {
    const isFree = ({ start, end }: Span) => !edits.some((edit) => edit.start < end && start < edit.end);
    for (const node of ast && isFree(line) ? holdersOf(line, ast) : []) {
      const broken = breakNode(node, line, passage, limit);
      if (!broken?.every(isFree)) continue;
      edits.push(...broken);
      break;
    }
  }
  return edits;
}

/** The nodes that can be formatted on their own and hold the start of a line, from the smallest up to its statement. */
function holdersOf(line: Span, ast: ts.SourceFile): ts.Node[] {
  const first = line.start + ast.text.slice(line.start, line.end).search(/[^\s;]/);
  const holders: ts.Node[] = [];
  const holding = (child: ts.Node) => (child.getStart() <= first && first < child.end ? child : undefined);
  for (let node = ts.forEachChild(ast, holding); node; node = ts.forEachChild(node, holding)) {
    if (!canFormat(node) || !hasOwnLines(node, ast.text)) continue;
    if (ts.isStatement(node)) holders.length = 0;
    holders.unshift(node);
  }
  return holders;
}

function breakNode(node: ts.Node, line: Span, passage: Passage, limit: number): Edit[] | undefined {
  const { text, file } = passage;
  const isNew = (block: ts.Block) =>
    passage.written.some(({ start, end }) => start <= block.getStart() && block.end <= end);
  const blocks = blocksIn(node).filter((block) => !isNew(block));
  const pieces = formatPieces(node, blocks, file);
  if (!pieces) return undefined;
  const edits = replacing(node, blocks, pieces);
  const from = lineStart(text, node.getStart());
  const before = linesAround({ start: from, end: ownEnd(node) }, text);
  const after = applyEdits(
    before,
    edits.map((edit) => ({ ...edit, start: edit.start - from, end: edit.end - from })),
  );

  const untouched = linesOf(before).filter(
    ({ start, end }) => !isWritten({ start: start + from, end: end + from }, passage),
  );
  const newLines = after.split(/\r?\n/);
  let next = 0;
  const keepsOthers = untouched.every(
    ({ start, end }) => (next = newLines.indexOf(before.slice(start, end), next) + 1) > 0,
  );
  const width = widthOf(
    newLines.filter((each) => !untouched.some(({ start, end }) => each === before.slice(start, end))).join('\n'),
    file,
  );
  const helps = width <= limit || width <= widthOf(text.slice(line.start, line.end), file) - LEAST_GAIN;
  return keepsOthers && helps ? edits : undefined;
}

function replacing(node: ts.Node, blocks: readonly ts.Block[], texts: readonly string[]): Edit[] {
  return piecesOf(node, blocks).map((piece, at) => ({ ...piece, text: texts[at] ?? '' }));
}

function isWritten({ start, end }: Span, { written }: Passage): boolean {
  return written.some((span) => span.start < end && start < span.end);
}

function hasOwnLines(node: ts.Node, text: string): boolean {
  const start = node.getStart();
  const end = ownEnd(node);
  return (
    startsLine(text, text[start - 1] === ';' ? start - 1 : start) && endsLine(text, text[end] === ',' ? end + 1 : end)
  );
}

function linesOf(text: string): Span[] {
  return Array.from(text.matchAll(/^.*/gm), ({ 0: line, index }) => ({
    start: index,
    end: index + line.length,
  })).filter(({ start, end }) => start < end);
}

function linesAround({ start, end }: Span, text: string): string {
  return text.slice(lineStart(text, start), lineEnd(text, end));
}

/** Of the widest line. */
function widthOf(text: string, { style }: File): number {
  const tab = ' '.repeat(style.tabWidth);
  return text.split(/\r?\n/).reduce((most, line) => Math.max(most, line.replaceAll('\t', tab).length), 0);
}

/** Small edits keep the places of other calls traceable, and an editor's fixes apart. */
function differences({ start, end }: Stretch, text: string, file: File): Edit[] {
  const edits: Edit[] = [];
  let at = start;
  let open: Edit | undefined;
  for (const { value, added, removed } of diffLines(file.text.slice(start, end), text)) {
    if (!added && !removed) open = undefined;
    else if (!open) edits.push((open = { start: at, end: at, text: '' }));
    if (!added) at += value.length;
    if (open) Object.assign(open, { end: at, text: added ? open.text + value : open.text });
  }
  return edits.map((edit) => {
    let same = 0;
    while (edit.start + same < edit.end && edit.text[same] === file.text[edit.start + same]) same++;
    return { start: edit.start + same, end: edit.end, text: edit.text.slice(same) };
  });
}
