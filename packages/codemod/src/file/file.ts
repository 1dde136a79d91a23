import { cached, type SourceUnit } from '@debash/analysis';
import type { Style } from '@debash/translate';
import type { FileContext, Helper } from '../rewrite.ts';
import { ModuleNames } from './imports/module-names.ts';
import { styleOf } from './layout/habits.ts';
import { Names } from './names.ts';

/** A file that is being fixed. */
export interface File extends SourceUnit {
  context: FileContext;
  style: Style;
  names: Names;
  modules: ModuleNames;
  /** Whether the file can use this export of the runtime, by importing it or as a helper of its own. */
  hasRuntime(name: string): boolean;
  /** Its code, where it is to be written into the file. */
  helperFor(name: string): Helper | undefined;
}

const opened = new WeakMap<FileContext, File>();

/** A context is made for one version of one file, whose rewrites all draw on the same new names. */
export function openFile(unit: SourceUnit, context: FileContext): File {
  return cached(opened, context, () => createFile(unit, context));
}

function createFile(unit: SourceUnit, context: FileContext): File {
  let style: Style | undefined;
  const names = new Names(unit.ast, context);
  const canImport = (name: string) =>
    context.runtimeSpecifier !== undefined && context.runtimeExports?.has(name) !== false;
  const helperFor = (name: string) =>
    context.prefersHelpers || !canImport(name) ? context.helperFor?.(name) : undefined;
  return {
    ...unit,
    context,
    get style() {
      return (style ??= styleOf(unit.ast, context.style));
    },
    names,
    modules: new ModuleNames(unit, context, names),
    hasRuntime: (name) => canImport(name) || helperFor(name) !== undefined,
    helperFor,
  };
}
