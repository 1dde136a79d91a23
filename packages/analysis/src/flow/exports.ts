import { ts } from 'ts-morph';
import { indexOf } from '../reach/importers.ts';
import { type Load, loadsOf } from '../reach/loads.ts';
import { isPublishedEntry } from '../reach/published.ts';
import { dottedName } from '../syntax/nodes.ts';
import type { Trace } from './trace.ts';
import {
  doubted,
  FULFILLED,
  isFunctionLayer,
  methodOn,
  opened,
  outerName,
  property,
  type Trail,
  within,
} from './trail.ts';

/** Follows what a file exports into the files that import it. */
export function followModule(trace: Trace, file: ts.SourceFile, trail: Trail): void {
  if (trace.reach === 'file') return trace.lose('passed', file, trail);
  const index = indexOf(file);
  const importers = index.importersOf(file.fileName);
  if (isPublishedEntry(file)) trace.note({ kind: 'lost', why: 'published' }, file, trail);
  if (!index.complete) trace.lose('limit', file, trail);
  const computed = index.computedImporterOf(file.fileName);
  if (computed !== undefined)
    trace.lose('computed', (trace.reach === 'project' && trace.load(computed)) || file, trail);
  if (importers.length === 0 && !trail.layers.some(isFunctionLayer)) trace.lose('passed', file, trail);

  const sought = trace.reach === 'project' ? undefined : methodOn(trail)?.name;
  for (const path of sought === undefined || sought === 'default'
    ? importers
    : index.importersNaming(file.fileName, sought)) {
    const importer = trace.load(path);
    const loads = importer ? loadsOf(file.fileName, importer) : [];
    // The script of a component, say, which is not parsed here.
    if (!importer || !/\.[cm]?[jt]sx?$|[\\/][^.]*$/.test(path)) trace.lose('passed', file, trail);
    for (const { node, isGuessed } of loads) followLoad(trace, node, file, isGuessed ? doubted(trail) : trail);
  }
}

function followLoad(trace: Trace, load: Load, from: ts.SourceFile, trail: Trail): void {
  const name = outerName(trail);
  if (ts.isCallExpression(load)) {
    const isAsync =
      load.expression.kind === ts.SyntaxKind.ImportKeyword ||
      /esmock|importActual/.test(dottedName(load.expression) ?? '');
    if (isAsync && !hasNamespace(from)) trace.value(load, within(trail, FULFILLED, property('default')));
    return trace.value(load, isAsync ? within(trail, FULFILLED) : trail);
  }
  if (ts.isImportEqualsDeclaration(load)) return trace.go({ at: 'name', node: load.name }, trail);
  const asDefault = name === 'default' ? opened(trail) : hasNamespace(from) ? undefined : trail;
  const taken = ({ propertyName, name: local }: ts.ImportOrExportSpecifier) => {
    const wanted = (propertyName ?? local).text;
    return wanted === 'default' ? asDefault : wanted === name ? opened(trail) : undefined;
  };
  if (ts.isExportDeclaration(load)) {
    const module = { at: 'module', node: load.getSourceFile() } as const;
    const { exportClause: clause } = load;
    if (!clause) return name === 'default' ? undefined : trace.go(module, trail);
    for (const entry of ts.isNamedExports(clause) ? clause.elements : [clause]) {
      const inner = ts.isExportSpecifier(entry) ? taken(entry) : trail;
      if (inner) trace.go(module, within(inner, property(entry.name.text)));
    }
    return;
  }
  const { name: whole, namedBindings } = load.importClause ?? {};
  if (whole && asDefault) trace.go({ at: 'name', node: whole }, asDefault);
  for (const entry of namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings]) {
    const inner = entry && (ts.isImportSpecifier(entry) ? taken(entry) : trail);
    if (entry && inner) trace.go({ at: 'name', node: entry.name }, inner);
  }
}

/** Whether its exports are those of an ES module. The default import of any other is all of `module.exports`. */
function hasNamespace(file: ts.SourceFile): boolean {
  return (
    ts.isExternalModule(file) && !file.statements.some((each) => ts.isExportAssignment(each) && each.isExportEquals)
  );
}
