import { append } from '@debash/analysis';
import { build, printExpression } from '@debash/translate';
import { ts } from 'ts-morph';
import type { Edit, Rewrite } from '../rewrite.ts';
import { isLoading, isSameModule } from './declarations.ts';
import { type File, lineEnd, marginAt } from './file.ts';
import { removeDeclarations, removeStatement } from './removal.ts';

/** Adds the imports that the file lacks, where it keeps its own, and takes out the unused declarations. */
export function importEdits(imports: Rewrite['imports'], unused: readonly ts.Node[], file: File): Edit[] {
  const { statements: removed, edits } = removeDeclarations(unused);
  const head = leadingImports(file);
  const lines: string[] = [];
  for (const [specifier, entries] of missingImports(imports, file)) {
    const own = file.names.declarations.find(
      (each) => isSameModule(each.specifier, specifier) && each.list && head.includes(each.statement),
    );
    const elements: readonly ts.Node[] = own?.list?.elements ?? [];
    const last = elements.findLast((element) => !unused.includes(element));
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
  const replaced = lines.length > 0 ? head.find((statement) => removed.includes(statement)) : undefined;
  const removals = removed.filter((statement) => statement !== replaced).map(removeStatement);
  return [...edits, ...removals, ...(lines.length > 0 ? [insertion(lines, replaced, head.at(-1), file)] : [])];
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
  const isModule = ast.statements.some((each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each));
  if (isModule || !typescript) return isModule || context.format === 'esm';
  return (
    context.format === 'esm' || ts.isExternalModule(ast) || (names.declarations.length === 0 && !path.endsWith('.cts'))
  );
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

function isDirective(statement: ts.Statement): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}

/** The statements that load modules before anything else runs. An `import` is hoisted, wherever it stands. */
function leadingImports(file: File): ts.Statement[] {
  const statements = file.ast.statements.filter((statement) => !isDirective(statement));
  const start = usesImport(file) ? Math.max(0, statements.findIndex(ts.isImportDeclaration)) : 0;
  const end = statements.findIndex(
    (statement, at) =>
      at >= start && !(isLoading(statement) && (!usesImport(file) || !ts.isVariableStatement(statement))),
  );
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
  const end = anchor.end - (/\n\s*;$/.exec(anchor.getText())?.[0].length ?? 0);
  if (replaced)
    return {
      start: replaced.getStart(),
      end,
      text: block + (isFollowedOnItsLine(text, end) && !style.semicolons ? ';' : ''),
    };
  if (last) {
    const at = isFollowedOnItsLine(text, end) ? end : lineEnd(text, end);
    return { start: at, end: at, text: gap + block + (isFollowedOnItsLine(text, end) ? gap : '') };
  }
  let start = anchor.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, anchor.pos) ?? []).toReversed()) {
    if (/\n\s*\n/.test(text.slice(comment.end, start)) || HEADER.test(text.slice(comment.pos, comment.end))) break;
    start = comment.pos;
  }
  const guard = !style.semicolons && /[([`]/.test(text.charAt(anchor.getStart())) ? ';' : '';
  return { start, end: start, text: block + guard + style.newline + gap };
}

function isFollowedOnItsLine(text: string, position: number): boolean {
  return !/^\s*(\/\/.*)?$/.test(text.slice(position, lineEnd(text, position)));
}
