import type { List, Span } from '@debash/shell';
import { parseScript } from '@debash/shell/script';

const MAX_SCRIPT_LENGTH = 256 * 1024;

/** Why a script is not converted, and where. Lines and columns count from 1. */
export interface Problem {
  path: string;
  line: number;
  column: number;
  reason: string;
}

/** The script, or a file that it sources. Each has its own range of offsets, so that a span tells its file. */
export interface SourceFile {
  path: string;
  text: string;
  offset: number;
  body: List;
  comments: Span[];
}

export interface Sources {
  add(path: string, text: string): SourceFile;
  fileAt(span: Span): SourceFile | undefined;
  textOf(span: Span): string;
  lineOf(span: Span): number;
  /** Declines the script. The conversion goes on, so that every such line is found. */
  decline(span: Span, reason: string): void;
  problems(): Problem[];
}

export function createSources(): Sources {
  const files: SourceFile[] = [];
  const declined: { span: Span; reason: string }[] = [];
  const fileAt = ({ start }: Span) => files.findLast(({ offset }) => offset <= start);

  function add(path: string, given: string): SourceFile {
    const text = given.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
    const last = files.at(-1);
    const offset = last ? last.offset + last.text.length + 1 : 0;
    const flaw = flawOf(text);
    const { body, comments, problems } = parseScript(flaw ? '' : text, offset);
    if (flaw) declined.push({ span: { start: offset + flaw.at, end: offset + flaw.at }, reason: flaw.reason });
    declined.push(...problems);
    const file = { path, text, offset, body, comments };
    files.push(file);
    return file;
  }

  function placeOf(span: Span): Omit<Problem, 'reason'> {
    const { path = '', text = '', offset = 0 } = fileAt(span) ?? {};
    const before = text.slice(0, span.start - offset).split('\n');
    return { path, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
  }

  function problems(): Problem[] {
    const byLine = new Map<string, Problem>();
    for (const { span, reason } of declined.toSorted((left, right) => left.span.start - right.span.start)) {
      const problem = { ...placeOf(span), reason };
      const key = `${problem.path}:${problem.line}:${reason}`;
      if (!byLine.has(key)) byLine.set(key, problem);
    }
    return [...byLine.values()];
  }

  return {
    add,
    fileAt,
    textOf(span) {
      const { text = '', offset = 0 } = fileAt(span) ?? {};
      return text.slice(span.start - offset, span.end - offset);
    },
    lineOf: (span) => placeOf(span).line,
    decline: (span, reason) => void declined.push({ span, reason }),
    problems,
  };
}

function flawOf(text: string): { at: number; reason: string } | undefined {
  if (text.length > MAX_SCRIPT_LENGTH) {
    return { at: MAX_SCRIPT_LENGTH, reason: `it is longer than ${MAX_SCRIPT_LENGTH} characters` };
  }
  const at = text.search(/[\0\p{Cs}]/u);
  return at < 0 ? undefined : { at, reason: 'it holds bytes that are not UTF-8 text' };
}
