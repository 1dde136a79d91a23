import { walk } from '@debash/analysis';
import { ts } from 'ts-morph';

export function lineStart(text: string, position: number): number {
  return position === 0 ? 0 : text.lastIndexOf('\n', position - 1) + 1;
}

export function lineEnd(text: string, position: number): number {
  const end = text.indexOf('\n', position);
  return end < 0 ? text.length : end - (text[end - 1] === '\r' && end > position ? 1 : 0);
}

/** The white space that the line starts with. */
export function marginAt(text: string, position: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, position), position))?.[0] ?? '';
}

export function startsLine(text: string, position: number): boolean {
  return text.slice(lineStart(text, position), position).trim() === '';
}

/** What goes between the items that replace one item of a list: each gets a line if that one had it to itself. */
export function separatorAt({ start, end }: { start: number; end: number }, text: string): string {
  const hasOwnLine = startsLine(text, start) && text[end] === ',' && endsLine(text, end + 1);
  const newline = text[lineStart(text, start) - 2] === '\r' ? '\r\n' : '\n';
  return hasOwnLine ? `,${newline}${marginAt(text, start)}` : ', ';
}

/** Whether no more than a line comment follows on the line. */
export function endsLine(text: string, position: number): boolean {
  return /^\s*(\/\/.*)?$/.test(text.slice(position, lineEnd(text, position)));
}

/** Where the later lines of a node start, leaving out those whose margin is part of a string. */
export function indentableLinesIn(node: ts.Node): number[] {
  const from = node.getStart();
  const starts = Array.from(node.getText().matchAll(/\n/g), ({ index }) => from + index + 1);
  const literals: ts.Node[] = [];
  walk(node, (each) => {
    if (ts.isStringLiteral(each) || ts.isTemplateLiteralToken(each)) literals.push(each);
    return true;
  });
  return starts.filter((start) => !literals.some((literal) => start < literal.end && literal.getStart() < start));
}
