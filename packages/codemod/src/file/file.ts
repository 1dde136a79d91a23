import type { SourceUnit } from '@debash/analysis';
import type { Style } from '@debash/translate';
import type { FileContext } from '../rewrite.ts';
import { Names } from './names.ts';
import { styleOf } from './style.ts';

/** A file that is being fixed. */
export interface File extends SourceUnit {
  context: FileContext;
  style: Style;
  names: Names;
  /** Whether the runtime that the file can import has this export. */
  hasRuntime(name: string): boolean;
}

export function openFile(unit: SourceUnit, context: FileContext): File {
  let style: Style | undefined;
  return {
    ...unit,
    context,
    get style() {
      return (style ??= { ...styleOf(unit.ast), ...context.style });
    },
    names: new Names(unit.ast, context.runtimeSpecifier),
    hasRuntime: (name) => context.runtimeSpecifier !== undefined && context.runtimeExports?.has(name) !== false,
  };
}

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
