import { append, hasModifier, inventoryOf, walk } from '@debash/analysis';
import { build, printExpression } from '@debash/translate';
import { ts } from 'ts-morph';
import type { Edit, Rewrite } from '../rewrite.ts';
import { isSameModule } from './declarations.ts';
import type { File } from './file.ts';
import { endsLine, lineEnd, marginAt } from './lines.ts';
import { isDirective, isLoading } from './loading.ts';
import { removeDeclarations, removeStatement } from './removal.ts';
import { endingBefore, isContinuedAt, ownEnd } from './semicolons.ts';

/** Adds the imports that the file lacks, where it keeps its own, and takes out the unused declarations. */
export function importEdits(imports: Rewrite['imports'], unused: ReadonlySet<ts.Node>, file: File): Edit[] {
  const { statements: removed, edits } = removeDeclarations(unused);
  const head = leadingImports(file);
  const lines: string[] = [];
  for (const [specifier, entries] of missingImports(imports, file)) {
    const own = file.names.declarations.find(
      ({ specifier: from, list, statement }) =>
        isSameModule(from, specifier) && list && !/\/[/*]/.test(list.getText()) && head.includes(statement),
    );
    const elements: readonly ts.Node[] = own?.list?.elements ?? [];
    const last = elements.findLast((element) => !unused.has(element));
    const separator = own?.list && ts.isNamedImports(own.list) ? ' as ' : ': ';
    if (!last) lines.push(printImport(specifier, entries, file));
    else {
      const isTall = own?.list?.getText().includes('\n');
      const gap = isTall ? file.style.newline + marginAt(file.text, last.getStart()) : ' ';
      edits.push({
        start: last.end,
        end: last.end,
        text: entries.map((entry) => `,${gap}${printEntry(entry, separator)}`).join(''),
      });
    }
  }
  if (lines.length === 0 && stopsBeingModule(removed, file)) lines.push(`export {}${file.style.semicolons ? ';' : ''}`);
  const places =
    head.length > 0 ? head : file.ast.statements.filter((statement) => !isDirective(statement)).slice(0, 1);
  const replaced = lines.length > 0 ? places.find((statement) => removed.includes(statement)) : undefined;
  const removals = removed
    .filter((statement) => statement !== replaced)
    .map((statement) => removeStatement(statement, file));
  return [...edits, ...removals, ...(lines.length > 0 ? [insertion(lines, replaced, head.at(-1), file)] : [])];
}

/** Without an import or an export, a file may be taken for a script: sloppy, and with its names in the global scope. */
function stopsBeingModule(removed: readonly ts.Node[], { ast, typescript, context, path }: File): boolean {
  const isMarked = /\.(m[jt]s|cts)$/.test(path) || context.embedded || (!typescript && context.format === 'esm');
  const markers = ast.statements.filter(marksModule);
  return !isMarked && markers.length > 0 && markers.every((statement) => removed.includes(statement));
}

function marksModule(statement: ts.Statement): boolean {
  return (
    ts.isImportDeclaration(statement) ||
    ts.isImportEqualsDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    hasModifier(statement, ts.SyntaxKind.ExportKeyword)
  );
}

type Entry = { name: string; as: string };

function missingImports(imports: Rewrite['imports'], { names }: File): Map<string, Entry[]> {
  const declared = new Set(names.declarations.flatMap((each) => [...each.names.values()].map(({ text }) => text)));
  const unique = new Map(
    imports.filter(({ as }) => !as.includes('.') && !declared.has(as)).map((each) => [each.as, each]),
  );
  const bySpecifier = new Map<string, Entry[]>();
  const sorted = [...unique.values()].sort((left, right) => (left.of.name < right.of.name ? -1 : 1));
  for (const { of, as } of sorted) append(bySpecifier, names.specifierOf(of), { name: of.name, as });
  return new Map(
    [...bySpecifier].sort(([left], [right]) => Number(right.startsWith('node:')) - Number(left.startsWith('node:'))),
  );
}

function printEntry({ name, as }: Entry, separator: string): string {
  return name === as ? name : name + separator + as;
}

function usesImport({ ast, typescript, context, names, path }: File): boolean {
  // A component's script may be either kind of module.
  if (context.format === 'esm' && !(context.embedded && inventoryOf(ast).names.has('module'))) return true;
  if (ast.statements.some((each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each))) return true;
  if (typescript) return ts.isExternalModule(ast) || (names.declarations.length === 0 && !path.endsWith('.cts'));
  return !inventoryOf(ast).names.has('require') && (ast.statements.some(marksModule) || awaitsAtTopLevel(ast));
}

function awaitsAtTopLevel(ast: ts.SourceFile): boolean {
  let found = false;
  walk(ast, (node) => {
    found ||= ts.isAwaitExpression(node);
    return !found && !ts.isFunctionLike(node);
  });
  return found;
}

function printImport(specifier: string, entries: Entry[], file: File): string {
  const { style, names } = file;
  const isImport = usesImport(file);
  const hasPrefix = names.declarations.some((each) => each.specifier.startsWith('node:'));
  const isBare =
    !hasPrefix && names.declarations.some((each) => /^(child_process|fs|path|os|util)$/.test(each.specifier));
  const from = printExpression(build.literal(isBare ? specifier.replace(/^node:/, '') : specifier), { style }).text;
  const printed = entries.map((entry) => printEntry(entry, isImport ? ' as ' : ': '));
  const around = (list: string) =>
    (isImport ? `import ${list} from ${from}` : `const ${list} = require(${from})`) + (style.semicolons ? ';' : '');
  const space = style.bracketSpacing ? ' ' : '';
  const flat = around(`{${space}${printed.join(', ')}${space}}`);
  if (flat.length <= style.width || printed.length === 1) return flat;
  const tall = printed.map((entry) => style.newline + style.indent + entry).join(',');
  return around(`{${tall}${style.trailingComma === 'none' ? '' : ','}${style.newline}}`);
}

/** The statements that load modules before anything else runs. An `import` is hoisted, wherever it stands. */
function leadingImports(file: File): ts.Statement[] {
  const statements = file.ast.statements.filter((statement) => !isDirective(statement));
  const isImport = usesImport(file);
  const start = isImport ? Math.max(0, statements.findIndex(ts.isImportDeclaration)) : 0;
  const belongs = (statement: ts.Statement) => isLoading(statement) && (!isImport || marksModule(statement));
  const end = statements.findIndex((statement, at) => at >= start && !belongs(statement));
  return statements.slice(start, end < 0 ? undefined : end);
}

/** Comments that speak of the whole file, and must stay at its top. */
const HEADER =
  /@ts-(no)?check|@flow|@jsx|@jest-|@vitest-|eslint(-disable\s|-env|\s)|<reference|\bglobals?\s|@file|@module|licen[cs]e|copyright/i;

function insertion(
  lines: string[],
  replaced: ts.Statement | undefined,
  last: ts.Statement | undefined,
  file: File,
): Edit {
  const { text, ast, style } = file;
  const anchor = replaced ?? last ?? ast.statements.find((statement) => !isDirective(statement)) ?? ast;
  const gap = style.newline + (file.context.embedded && anchor.getStart() < 2 ? '' : marginAt(text, anchor.getStart()));
  const block = lines.join(gap);
  const end = ownEnd(anchor);
  if (replaced) return { start: replaced.getStart(), end, text: block + endingBefore(end, file) };
  if (last && endsLine(text, end)) {
    const at = lineEnd(text, end);
    return { start: at, end: at, text: gap + block + endingBefore(end, file) };
  }
  if (last) return { start: end, end, text: gap + block + endingBefore(end, file) + gap };
  let start = anchor.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, anchor.pos) ?? []).toReversed()) {
    if (/\n\s*\n/.test(text.slice(comment.end, start)) || HEADER.test(text.slice(comment.pos, comment.end))) break;
    start = comment.pos;
  }
  const guard = !style.semicolons && isContinuedAt(text, start) ? ';' : '';
  return { start, end: start, text: block + guard + style.newline + gap };
}
