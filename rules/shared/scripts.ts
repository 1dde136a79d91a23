import { type CallSite, type CommandLine, linesOf, type Piece } from '@debash/analysis';
import type { Script, Span } from '@debash/shell';
import { ts } from 'ts-morph';
import type { Range, Report } from '../rule.ts';
import { rangeOfNode } from './call.ts';

/** A report on a stretch of a command line. */
export interface Complaint extends Omit<Report, 'range'> {
  span: Span;
  /** The text that causes it, where that is not `span`. The call answers only for text that it supplies itself. */
  cause?: Span;
}

/** Runs a check on each POSIX command line that the call may run. */
export function checkScripts(site: CallSite, check: (script: Script, line: CommandLine) => Complaint[]): Report[] {
  return checkLines(site, (line) => (line.parsed?.kind === 'parsed' ? check(line.parsed.script, line) : []));
}

export function checkLines(site: CallSite, check: (line: CommandLine) => Complaint[]): Report[] {
  // Nothing is known of the shell and the tools at the far end.
  if (site.shell.kind === 'posix' && site.shell.launcher !== undefined) return [];
  const reports = linesOf(site).flatMap((line) =>
    check(line)
      .filter(({ span, cause = span }) =>
        piecesIn(line, cause).some(({ leaf }) => leaf.kind === 'literal' && !leaf.foreign),
      )
      .map(({ span, message, declined }) => ({ range: rangeOf(site, line, span), message, declined })),
  );
  return [...new Map(reports.map((report) => [report.range.start, report])).values()];
}

/** Whether Node could do the work in the commands' place: not under `sudo sh -c`, nor in a shell that has its own tools. */
export function runsInPlace({ shell, api }: CallSite): boolean {
  const isInnerScript = shell.kind === 'posix' && shell.chosenBy === 'argument' && shell.extraArguments;
  return !isInnerScript && api.library.shell?.dialect !== 'other';
}

export function dialectOf({ shell }: CallSite): 'sh' | 'bash' {
  return shell.kind === 'posix' && shell.dialect !== 'sh' ? 'bash' : 'sh';
}

function piecesIn({ pieces }: CommandLine, span: Span): Piece[] {
  return pieces.filter(({ start, end }) => start < span.end && end > span.start);
}

function rangeWithBraces(node: ts.Node): Range {
  const { parent } = node;
  const isValue = ts.isTemplateSpan(parent) && parent.expression === node;
  return isValue ? { start: parent.pos - '${'.length, end: parent.literal.getStart() + 1 } : rangeOfNode(node);
}

/** Where a stretch of the command is written in the linted file. */
function rangeOf(site: CallSite, line: CommandLine, span: Span): Range {
  const file = site.node.getSourceFile();
  const pieces = piecesIn(line, span).filter(
    ({ leaf, path }) => !path.at(-1)?.inWrapper && !(leaf.kind === 'literal' && leaf.foreign),
  );
  const [first] = pieces;
  const last = pieces.at(-1);
  const fallback = rangeOfNode(site.commandNodes[0] ?? site.node);
  if (!first || !last) return fallback;
  const fork = first.path.findIndex((text, at) => text !== last.path[at]);
  const edge = (piece: Piece, offset: number, side: 'start' | 'end') => {
    const text = piece.path.at(fork);
    if (text?.node.getSourceFile() !== file) return NaN;
    const within = Math.min(Math.max(offset, piece.start), piece.end) - piece.start;
    return (text.kind === 'literal' ? text.offsets?.()[within] : undefined) ?? rangeWithBraces(text.node)[side];
  };
  const range = { start: edge(first, span.start, 'start'), end: edge(last, span.end, 'end') };
  return range.start < range.end ? range : fallback;
}
