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

/** Whether no more than a line comment follows on the line. */
export function endsLine(text: string, position: number): boolean {
  return /^\s*(\/\/.*)?$/.test(text.slice(position, lineEnd(text, position)));
}
