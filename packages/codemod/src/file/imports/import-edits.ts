import { append } from '@debash/analysis';
import { ts } from 'ts-morph';
import type { Edit, FilePart } from '../../rewrite.ts';
import type { File } from '../file.ts';
import { endsLine, lineEnd, marginAt, startsLine } from '../lines.ts';
import { removeDeclarations, removeStatement } from '../removal.ts';
import { ownEnd } from '../semicolons.ts';
import { type NameList, scopesAround } from './declarations.ts';
import { keywordOf } from './import-habits.ts';
import { definitionEdits, newImportEdits, printEntry, stubFor } from './new-statements.ts';
import type { Supply } from './supply.ts';

type Of<Kind extends Supply['kind']> = Extract<Supply, { kind: Kind }>;

/** Adds the declarations that the file lacks, where it keeps its own, and takes out the unused ones. */
export function importEdits(imports: FilePart['imports'], unused: ReadonlySet<ts.Node>, file: File): Edit[] {
  const supplies = distinct(
    imports.flatMap((each) => each.supplies),
    file,
  );
  const going = new Set(unused);
  const listed = groupedBy(ofKind('listed', supplies), ({ list }) => list);
  const beside = groupedBy(ofKind('beside', supplies), ({ model }) => model);
  const additions = [
    ...[...listed].flatMap(([list, entries]) => addToList(list, entries, going, file)),
    ...[...beside].flatMap(([model, variables]) => addBeside(model, variables, going, file)),
  ];
  const { statements, edits } = removeDeclarations(going);
  const stubs = new Map(statements.map((statement) => [statement, stubFor(statement, file)]));
  const removed = statements.filter((statement) => !stubs.get(statement));
  const added = newImportEdits(ofKind('import', supplies), removed, file);
  return [
    ...additions,
    ...edits,
    ...added.edits,
    ...definitionEdits(ofKind('definition', supplies), file),
    ...statements
      .filter((statement) => !added.replaced.includes(statement))
      .map((statement) => stubs.get(statement) ?? removeStatement(statement, file)),
  ];
}

function ofKind<Kind extends Supply['kind']>(kind: Kind, supplies: readonly Supply[]): Of<Kind>[] {
  return supplies.filter((supply): supply is Of<Kind> => supply.kind === kind);
}

/** Of those that declare one name in one block, the earliest serves all. */
function distinct(supplies: readonly Supply[], { ast }: File): Supply[] {
  const placed = supplies.map((supply) => {
    const node = placeOf(supply);
    return { supply, pos: node?.pos ?? -1, scope: (node && scopesAround(node)[0]) ?? ast };
  });
  const first = new Map<string, Supply>();
  for (const { supply, scope } of placed.sort((left, right) => left.pos - right.pos)) {
    const key = `${scope.pos} ${scope.end} ${supply.as}`;
    if (!first.has(key)) first.set(key, supply);
  }
  return [...first.values()];
}

function placeOf(supply: Supply): ts.Node | undefined {
  if (supply.kind === 'import') return undefined;
  return supply.kind === 'listed' ? supply.list : supply.kind === 'beside' ? supply.model : supply.above;
}

function groupedBy<Item extends Supply, Key>(supplies: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const supply of supplies) append(groups, keyOf(supply), supply);
  const byName = (left: Item, right: Item) => left.as.localeCompare(right.as, 'en');
  return new Map([...groups].map(([key, group]) => [key, group.sort(byName)]));
}

/** A new name takes the place of one that is `going`, which then leaves that set. A sorted list stays sorted. */
function addToList(list: NameList, entries: Of<'listed'>[], going: Set<ts.Node>, { text, style }: File): Edit[] {
  const elements: readonly (ts.ImportSpecifier | ts.BindingElement)[] = list.elements;
  const keyOf = (element: (typeof elements)[number]) => (element.propertyName ?? element.name).getText();
  const precedes = (left: string, right: string) => left.localeCompare(right, 'en') <= 0;
  const isSorted = elements.map(keyOf).every((key, at, keys) => precedes(keys[at - 1] ?? '', key));
  const staying = elements.filter((element) => !going.has(element));
  const hosts = new Map<ts.Node, { before: string[]; after: string[] }>();
  const vacant = elements.filter((element) => going.has(element));

  for (const entry of entries) {
    const next = isSorted ? staying.find((element) => !precedes(keyOf(element), entry.name)) : undefined;
    const previous = staying.findLast((element) => element.pos < (next?.pos ?? Infinity));
    const isInOrder = ({ pos }: ts.Node) => !isSorted || (pos > (previous?.pos ?? -1) && pos < (next?.pos ?? Infinity));
    const free = vacant.filter(isInOrder);
    const host = free.find((each) => !hosts.has(each)) ?? free.at(-1) ?? next ?? previous;
    if (!host) continue;
    const around = hosts.get(host) ?? { before: [], after: [] };
    hosts.set(host, around);
    around[host === next ? 'before' : 'after'].push(printEntry(entry, ts.isNamedImports(list)));
  }
  return [...hosts].flatMap(([host, { before, after }]): Edit[] => {
    const start = host.getStart();
    const comma = `,${startsLine(text, start) ? style.newline + marginAt(text, start) : ' '}`;
    if (going.delete(host)) return [{ start, end: host.end, text: after.join(comma) }];
    return [
      { start, end: start, text: before.map((each) => each + comma).join('') },
      { start: host.end, end: host.end, text: after.map((each) => comma + each).join('') },
    ].filter((edit) => edit.text !== '');
  });
}

/** The variables take the place of a `model` that is `going`, which then leaves that set. */
function addBeside(model: ts.VariableDeclaration, variables: Of<'beside'>[], going: Set<ts.Node>, file: File): Edit[] {
  const { text, style } = file;
  const statement = model.parent.parent as ts.VariableStatement;
  const { declarations } = statement.declarationList;
  const declared = variables.map(({ as, value }) => `${as} = ${value}`);
  const end = ownEnd(statement);
  const ending = text[end - 1] === ';' ? ';' : '';
  const isLast = endsLine(text, end);
  const gap = isLast ? style.newline + marginAt(text, statement.getStart()) : ' ';
  const lead = `${gap}${keywordOf(statement)} `;
  const second = declarations[1]?.getStart();
  const comma = second !== undefined && startsLine(text, second) ? `,${style.newline}${marginAt(text, second)}` : ', ';
  const separator = second === undefined ? (isLast ? ending : ';') + lead : comma;

  if (going.delete(model)) return [{ start: model.getStart(), end: model.end, text: declared.join(separator) }];
  if (second !== undefined && !statement.modifiers) {
    return [{ start: model.end, end: model.end, text: declared.map((each) => comma + each).join('') }];
  }
  const at = isLast ? lineEnd(text, end) : end;
  const lines = declared.map((each) => lead + each + (isLast ? ending : ';')).join('');
  return [{ start: at, end: at, text: (isLast || ending ? '' : ';') + lines }];
}
