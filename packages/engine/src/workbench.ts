import { cached, memoize, type Project } from '@debash/analysis';
import {
  createFixer,
  type Edit,
  type FileContext,
  fileEdits,
  type FilePart,
  type Fixer,
  type Neighbours,
  openFile,
  partsOf,
  type Rewrite,
} from '@debash/codemod';
import { decline, isDeclined, type Outcome, RUNTIME } from '@debash/translate';
import type { ts } from 'ts-morph';
import { once } from './once.ts';
import { platformOf } from './platform.ts';
import type { LintOptions, RuntimeAccess } from './report.ts';
import { helperFor } from './runtime-copy/helpers.ts';
import { OLDEST_NODE, oldestNodeFor, runtimeParts } from './runtime-copy/parts.ts';
import { type Directives, directivesIn } from './source/directives.ts';
import { moduleFormatOf } from './source/module-format.ts';
import type { OpenFile } from './source/open-file.ts';
import { isComponent, scriptOf } from './source/script.ts';
import { styleFor } from './style/style.ts';

/** `actual` has the runtime that a file can really import, and `ideal` is as if all of it were there. */
type Outlook = 'actual' | 'ideal';

/** A file with what it takes to rewrite it. Nothing is worked out until it is asked for. */
export interface Workpiece extends OpenFile {
  directives(): Directives;
  runtime(): RuntimeAccess;
  context(outlook: Outlook): FileContext;
  fixer(outlook: Outlook): Fixer;
  hasRuntime(name: string): boolean;
  /** With their imports, and with the offsets of the file. */
  editsFor(parts: readonly FilePart[]): Edit[];
}

/** The files of a project, for as long as none of them changes. A rewrite that reaches many is worked out once. */
export interface Workbench {
  options: LintOptions;
  open(path: string, text: string): Workpiece;
  /** The file that a part of a rewrite is in. */
  holderOf(part: FilePart): Workpiece;
}

/** `refusalOf` gives the reason where a rewrite of several calls was taken back or turned down. */
export function createWorkbench(
  project: Project,
  options: LintOptions,
  refusalOf: (rewrite: Rewrite, home: Workpiece) => string | undefined = () => undefined,
): Workbench {
  const pieces = new WeakMap<ts.SourceFile, Workpiece>();
  const neighbours = { actual: neighboursFor('actual'), ideal: neighboursFor('ideal') };

  function open(path: string, text: string): Workpiece {
    const script = scriptOf(path, text);
    const unit = project.open(path, script.text, script.language);
    return cached(pieces, unit.ast, () => workpieceOf({ path, text, script, unit }, options, neighbours));
  }

  function reach(source: ts.SourceFile): Outcome<Workpiece> {
    const path = source.fileName;
    const closed = (why: string) => decline(`${options.nameOf(path)} would have to change too, and ${why}`);
    const access = options.accessTo(path);
    if (access === 'ignored') return closed('is ignored');
    if (access === 'foreign') return closed('is under another config');
    const piece = pieces.get(source) ?? (isComponent(path) ? undefined : open(path, source.text));
    if (piece?.unit.ast !== source) return closed('is not a plain module');
    return piece.unit.syntaxErrors.length > 0 ? closed('has a syntax error') : piece;
  }

  function holderOf({ source }: FilePart): Workpiece {
    const piece = reach(source);
    if (isDeclined(piece)) throw new Error(piece.reason);
    return piece;
  }

  function objectionTo(rewrite: Rewrite): string | undefined {
    for (const part of partsOf(rewrite)) {
      const piece = reach(part.source);
      if (isDeclined(piece)) return piece.reason;
      const line = silencedLineIn(part, piece, [...options.rules.keys()]);
      if (line !== undefined) {
        return `${options.nameOf(piece.path)}:${line} would have to change too, and a comment turns debash off there`;
      }
    }
    return refusalOf(rewrite, holderOf(rewrite));
  }

  function neighboursFor(outlook: Outlook): Neighbours {
    return {
      objectionTo,
      open(source) {
        const piece = reach(source);
        return isDeclined(piece) ? piece : { unit: piece.unit, context: piece.context(outlook) };
      },
    };
  }

  return { options, open, holderOf };
}

function workpieceOf(file: OpenFile, options: LintOptions, neighbours: Record<Outlook, Neighbours>): Workpiece {
  const { path, unit, script } = file;
  const platform = once(() => platformOf(path));
  const runsThere = (name: string) => oldestNodeFor(name) <= Math.max(platform().node, OLDEST_NODE);
  const shape = once(() => ({
    format: moduleFormatOf(path, unit.ast),
    style: styleFor(path),
    embedded: script.embedded,
    runtime: options.runtimeMode,
    helperFor: (name: string) => (runsThere(name) ? helperFor(name, unit.typescript ? 'ts' : 'js') : undefined),
    ...platform(),
  }));
  const runtime = once(() => options.runtime(file, shape().format));
  const actual = once((): FileContext => {
    const { specifier, exports } = runtime();
    const prefersHelpers = runtime().prefersHelpers && options.runtimeMode !== 'always';
    return {
      ...shape(),
      runtimeSpecifier: specifier,
      runtimeExports: { has: (name) => exports?.has(name) !== false && runsThere(name) },
      prefersHelpers,
      neighbours: neighbours.actual,
    };
  });
  const ideal = once((): FileContext => {
    const isWhole = runtime().specifier !== undefined && runtime().exports === undefined;
    return isWhole && runtimeParts().exports.every(runsThere)
      ? actual()
      : { ...shape(), runtimeSpecifier: RUNTIME, neighbours: neighbours.ideal };
  });
  const context = (outlook: Outlook) => (outlook === 'actual' ? actual() : ideal());
  const fixerIn = memoize((given: FileContext) => createFixer(unit, given));

  function editsFor(parts: readonly FilePart[]): Edit[] {
    const { offset, blocks } = script;
    const edits = fileEdits(parts, openFile(unit, actual())).map(({ start, end, text }) => ({
      start: start + offset,
      end: end + offset,
      text,
    }));
    const inCode = (edit: Edit) => blocks.some(({ start, end }) => start <= edit.start && edit.end <= end);
    if (!edits.every(inCode)) throw new Error('it would change the markup around the script');
    return edits;
  }

  return {
    ...file,
    directives: once(() => directivesIn(unit.ast)),
    runtime,
    context,
    fixer: (outlook) => fixerIn(context(outlook)),
    hasRuntime: (name) => openFile(unit, actual()).hasRuntime(name),
    editsFor,
  };
}

/** The first line that the part edits although a comment turns one of the rules off there. */
function silencedLineIn({ edits }: FilePart, piece: Workpiece, rules: string[]): number | undefined {
  const { severities, disablingAt } = piece.directives();
  const isSilenced = (offset: number) =>
    rules.some((rule) => severities.get(rule) === 'off' || disablingAt(rule, offset));
  const edit = edits.find(({ start, end }) => isSilenced(start) || isSilenced(end));
  return edit && piece.text.slice(0, edit.start + piece.script.offset).split(/\r\n?|\n/).length;
}
