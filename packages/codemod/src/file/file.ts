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
    names: new Names(unit.ast, context),
    hasRuntime: (name) => context.runtimeSpecifier !== undefined && context.runtimeExports?.has(name) !== false,
  };
}
