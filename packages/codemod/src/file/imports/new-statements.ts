import { append, literalText } from '@debash/analysis';
import { build, printExpression } from '@debash/translate';
import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import type { Edit } from '../../rewrite.ts';
import type { File } from '../file.ts';
import { endsLine, lineEnd, lineStart, marginAt, startsLine } from '../lines.ts';
import { endingBefore, isContinuedAt, ownEnd } from '../semicolons.ts';
import { moduleDeclarationsIn, specifierLoadedBy, withoutPrefix } from './declarations.ts';
import { marksModule } from './import-habits.ts';
import { actsOnLoading, isDirective, isLoading } from './loading.ts';
import type { Supply } from './supply.ts';

type NewImport = Extract<Supply, { kind: 'import' }>;
type Definition = Extract<Supply, { kind: 'definition' }>;

/** Where new lines go, beside or in the place of a statement. */
interface Spot {
  side: 'above' | 'below' | 'instead';
  statement: ts.Statement;
}

/** Comments that speak of the whole file, and must stay at its top. */
const HEADER =
  /@ts-(no)?check|@flow|@jsx|@jest-|@vitest-|eslint(-disable\s|-env|\s)|<reference|\bglobals?\s|@file|@module|licen[cs]e|copyright/i;

/** Puts each import among its kind, in order if those are. `replaced` are the `removed` whose place is taken. */
export function newImportEdits(
  imports: readonly NewImport[],
  removed: readonly ts.Node[],
  file: File,
): { edits: Edit[]; replaced: ts.Node[] } {
  const bySpecifier = new Map<string, NewImport[]>();
  for (const each of imports) append(bySpecifier, each.specifier, each);
  const lines = [...bySpecifier]
    .sort(([left], [right]) => rankOf(left) - rankOf(right) || compare(left, right))
    .flatMap(([specifier, entries]) => printImports(specifier, entries, file).map((text) => ({ specifier, text })));
  if (lines.length === 0 && stopsBeingModule(removed, file)) {
    lines.push({ specifier: '', text: `export {}${file.style.semicolons ? ';' : ''}` });
  }

  const head = leadingImports(file);
  const groups: (Spot & { texts: string[] })[] = [];
  for (const { specifier, text } of lines) {
    const spot = spotFor(specifier, head, removed, file);
    const group = groups.find(({ side, statement }) => side === spot.side && statement === spot.statement);
    if (group) group.texts.push(text);
    else groups.push({ ...spot, texts: [text] });
  }
  return {
    edits: groups.map((group) => insertion(group.texts, group, head.length === 0, file)),
    replaced: groups.flatMap(({ side, statement }) => (side === 'instead' ? statement : [])),
  };
}

/** Each is set apart by an empty line. */
export function definitionEdits(definitions: readonly Definition[], file: File): Edit[] {
  const { text, style } = file;
  return definitions.map(({ code, above }) => {
    const start = startWithComments(above);
    const margin = marginAt(text, start);
    const body = code().replace(/\r?\n(?=(.?))/g, (_, next: string) => style.newline + (next ? margin : ''));
    const guard = !style.semicolons && isContinuedAt(text, start) ? ';' : '';
    const blank = style.newline + style.newline;
    if (!startsLine(text, start)) return { start, end: start, text: style.newline + body + guard + blank };
    const at = lineStart(text, start);
    const isApart = /(^|\n)[ \t]*\r?\n$|^$/.test(text.slice(Math.max(0, at - 80), at));
    const isFirst = definitions.find((each) => each.above === above)?.code === code;
    return { start: at, end: at, text: (isApart || !isFirst ? '' : style.newline) + margin + body + guard + blank };
  });
}

/** What is left of an unused import, if loading its module does something. */
export function stubFor(statement: ts.Node, file: File): Edit | undefined {
  const variables = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  const required = variables.map(({ initializer }) => initializer).find((each) => each && specifierLoadedBy(each));
  const literal = ts.isImportDeclaration(statement) ? statement.moduleSpecifier : undefined;
  const specifier = required ? specifierLoadedBy(required) : literalText(literal);
  if (specifier === undefined || !actsOnLoading(specifier, file.ast)) return undefined;
  const end = ownEnd(statement);
  const ending = file.text[end - 1] === ';' ? ';' : '';
  return { start: statement.getStart(), end, text: (required?.getText() ?? `import ${literal?.getText()}`) + ending };
}

export function printEntry({ name, as }: { name: string | undefined; as: string }, isImport: boolean): string {
  return name === as ? as : `${name}${isImport ? ' as ' : ': '}${as}`;
}

function printImports(specifier: string, entries: readonly NewImport[], { style, modules }: File): string[] {
  const { keyword, wholeForm } = modules.habits;
  const isImport = keyword === 'import';
  const from = printExpression(build.literal(specifier), { style }).text;
  const taking = (what: string, isRequired: boolean) =>
    `${keyword} ${what} ${isRequired ? `= require(${from})` : `from ${from}`}${style.semicolons ? ';' : ''}`;
  const wholes = entries
    .filter(({ name }) => name === undefined)
    .map(({ as }) =>
      taking(isImport && wholeForm === 'namespace' ? `* as ${as}` : as, !isImport || wholeForm === 'equals'),
    );
  const names = entries.filter(({ name }) => name !== undefined).map((entry) => printEntry(entry, isImport));
  const space = style.bracketSpacing ? ' ' : '';
  return names.length === 0
    ? wholes
    : [...wholes, taking(`{${space}${names.sort(compare).join(', ')}${space}}`, !isImport)];
}

/** Node's modules come first, then packages, then the project's files. */
function rankOf(specifier: string): number {
  return isBuiltin(specifier) ? 0 : specifier.startsWith('.') ? 2 : 1;
}

function compare(left: string, right: string): number {
  return withoutPrefix(left).localeCompare(withoutPrefix(right), 'en');
}

function spotFor(specifier: string, head: readonly ts.Statement[], removed: readonly ts.Node[], file: File): Spot {
  const rank = rankOf(specifier);
  const staying = head.filter((statement) => !removed.includes(statement));
  const declared = moduleDeclarationsIn(file.ast).filter(({ statement }) => head.includes(statement));
  const alike = declared.filter((each) => rankOf(each.specifier) === rank);
  const others = alike.filter(({ statement }) => staying.includes(statement));
  const isSorted = alike.every((each, at) => compare(alike[at - 1]?.specifier ?? '', each.specifier) <= 0);
  const next = isSorted ? others.find((each) => compare(each.specifier, specifier) > 0) : undefined;
  const previous = others.findLast(({ statement }) => statement.pos < (next?.statement.pos ?? Infinity));
  const vacant = alike.find(({ statement }) => removed.includes(statement));

  if (vacant && (!isSorted || others.length === 0)) return { side: 'instead', statement: vacant.statement };
  if (previous) return { side: 'below', statement: previous.statement };
  if (next) return { side: 'above', statement: next.statement };
  const earlier = declared.findLast((each) => staying.includes(each.statement) && rankOf(each.specifier) < rank);
  const below = rank === 2 ? staying.at(-1) : earlier?.statement;
  if (below) return { side: 'below', statement: below };
  const first =
    staying[0] ?? file.ast.statements.find((statement) => head.includes(statement) || !isDirective(statement));
  if (!first) throw new Error('the file has no place for an import');
  return { side: removed.includes(first) ? 'instead' : 'above', statement: first };
}

/** Without an import or an export, a file may be taken for a script: sloppy, and with its names in the global scope. */
function stopsBeingModule(removed: readonly ts.Node[], { ast, typescript, context, path }: File): boolean {
  const isMarked = /\.(m[jt]s|cts)$/.test(path) || context.embedded || (!typescript && context.format === 'esm');
  const markers = ast.statements.filter(marksModule);
  return !isMarked && markers.length > 0 && markers.every((statement) => removed.includes(statement));
}

/** The statements that load modules before anything else runs. An `import` is hoisted, wherever it stands. */
function leadingImports({ ast, modules }: File): ts.Statement[] {
  const statements = ast.statements.filter((statement) => !isDirective(statement));
  const isImport = modules.habits.keyword === 'import';
  const start = isImport ? Math.max(0, statements.findIndex(ts.isImportDeclaration)) : 0;
  const belongs = (statement: ts.Statement) => isLoading(statement) && (!isImport || marksModule(statement));
  const end = statements.findIndex((statement, at) => at >= start && !belongs(statement));
  return statements.slice(start, end < 0 ? undefined : end);
}

function insertion(lines: string[], { side, statement }: Spot, isFirstImport: boolean, file: File): Edit {
  const { text, style } = file;
  const followsTag = file.context.embedded && statement.getStart() < 2;
  const gap = style.newline + (followsTag ? '' : marginAt(text, statement.getStart()));
  const block = lines.join(gap);
  const end = ownEnd(statement);
  if (side === 'instead') return { start: statement.getStart(), end, text: block + endingBefore(end, file) };
  if (side === 'below') {
    const at = endsLine(text, end) ? lineEnd(text, end) : end;
    return { start: at, end: at, text: gap + block + endingBefore(end, file) + (endsLine(text, end) ? '' : gap) };
  }
  const start = startWithComments(statement);
  const guard = !style.semicolons && isContinuedAt(text, start) ? ';' : '';
  return { start, end: start, text: block + guard + (isFirstImport ? style.newline : '') + gap };
}

/** Where the comments start that belong to a statement, and not to the file. */
function startWithComments(statement: ts.Statement): number {
  const { text, statements } = statement.getSourceFile();
  let start = statement.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, statement.pos) ?? []).toReversed()) {
    const isHeader = statement === statements[0] && HEADER.test(text.slice(comment.pos, comment.end));
    if (isHeader || /\n\s*\n/.test(text.slice(comment.end, start))) break;
    start = comment.pos;
  }
  return start;
}
