import { dirname, resolve } from 'node:path';
import { ts } from 'ts-morph';
import { append, cached, memoize } from '../collections.ts';
import { hostOf, sessionStore } from '../host.ts';
import { parseSource } from '../parse.ts';
import { processModuleOf } from '../scan/process-modules.ts';
import { bindingOf, hasExportModifier, isGlobal, lookUp } from '../syntax/bindings.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { assignedValue, dottedName, hasModifier, isWritten, literalText, unwrap } from '../syntax/nodes.ts';
import { changesThrough } from './object-changes.ts';
import { CHANGED, heldBy, inside, limited, type Module, type Search, source, UNSEEN, type Value } from './value.ts';

/** What `require(specifier)` gives at `place`. */
export function moduleValue(specifier: string, place: ts.Node, search: Search): Value {
  const known = processModuleOf(specifier);
  if (known) return { kind: 'external', module: known, path: [] };
  const host = hostOf(place);
  if (specifier.endsWith('.json') && search.widely) return jsonValue(specifier, place);
  const declared = [...host.wrappers, ...host.escapers];
  const importer = place.getSourceFile().fileName;
  const isDeclared = declared.some(({ from }) => from === specifier);
  const certain = isDeclared ? undefined : host.resolve(specifier, importer);
  const guess = search.guesses && !isDeclared && certain === undefined ? host.guess(specifier, importer) : undefined;
  if (guess) search.guesses?.push(guess);
  const path = certain ?? guess;
  if (path === undefined) {
    return specifier.startsWith('.') ? UNSEEN : { kind: 'external', module: specifier.replace(/^node:/, ''), path: [] };
  }
  const file = !search.forCallee || search.inAnyFile || host.mayExportWrapper(path) ? host.load(path) : undefined;
  return file ? { kind: 'module', file, holders: [] } : UNSEEN;
}

const jsonFiles = sessionStore(() => new Map<string, ts.Expression | undefined>());

function jsonValue(specifier: string, place: ts.Node): Value {
  const path = resolve(dirname(place.getSourceFile().fileName), specifier);
  const root = cached(jsonFiles(place), path, () => {
    const text = specifier.startsWith('.') ? hostOf(place).disk.read(path) : undefined;
    const [statement] = text === undefined ? [] : parseSource(path, `(${text}\n)`).ast.statements;
    return statement && ts.isExpressionStatement(statement) ? unwrap(statement.expression) : undefined;
  });
  return root ? source(root) : UNSEEN;
}

export function importedValues(declaration: ts.Node, search: Search): Value[] {
  if (ts.isImportEqualsDeclaration(declaration)) {
    const reference = declaration.moduleReference;
    const specifier = ts.isExternalModuleReference(reference) ? literalText(reference.expression) : undefined;
    return [specifier === undefined ? UNSEEN : moduleValue(specifier, declaration, search)];
  }
  const specifier = literalText(ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier);
  if (specifier === undefined) return [UNSEEN];
  const module = moduleValue(specifier, declaration, search);
  if (ts.isNamespaceImport(declaration)) return [module];
  const name = ts.isImportSpecifier(declaration) ? (declaration.propertyName ?? declaration.name).text : 'default';
  return module.kind === 'source' && name === 'default' ? [module] : search.membersOf(module, name);
}

/** What the file assigns to `module.exports`, or gives to `export =`. */
export function wholeExports({ file, holders }: Module): Value[] {
  const { whole } = exportsOf(file);
  const own = [...holders, { uses: exportsOf(file).objects, path: [] }];
  return whole.length > 0 ? whole.map((node) => heldBy(source(node), own)) : [UNSEEN];
}

export function exportedValues(module: Module, name: string, search: Search): Value[] {
  const changes = changesThrough(module.holders, search);
  const patched = changes.writes.has(name) && exportsOf(module.file).objects.length > 0;
  const values = findExport(module.file, name, search, new Set());
  const holders = module.holders.map((holder) => inside(holder, name));
  if (!values) return name === 'default' ? [module] : [UNSEEN];
  return [...values.map((value) => heldBy(value, holders)), ...(patched ? [CHANGED] : [])];
}

function findExport(file: ts.SourceFile, name: string, search: Search, seen: Set<ts.SourceFile>): Value[] | undefined {
  if (seen.has(file)) return undefined;
  seen.add(file);
  return limited(search, [UNSEEN], () => {
    const found = declaredExport(file, name, search) ?? commonJsExport(file, name, search);
    if (found || name === 'default') return found;
    const modules = exportsOf(file).stars.map((specifier) => moduleValue(specifier, file, search));
    for (const module of modules) {
      const values = module.kind === 'module' ? findExport(module.file, name, search, seen) : undefined;
      if (values) return values;
    }
    const external = modules.find((module) => module.kind === 'external');
    return external && search.membersOf(external, name);
  });
}

function declaredExport(file: ts.SourceFile, name: string, search: Search): Value[] | undefined {
  const [entry] = exportsOf(file).named.get(name) ?? [];
  if (!entry) {
    const binding = file.statements[0] && lookUp(name, file.statements[0]);
    const exported =
      binding && hasExportModifier(binding) && !hasModifier(binding.declaration, ts.SyntaxKind.DefaultKeyword);
    return exported ? search.bindingValues(binding) : undefined;
  }
  if (!ts.isExportSpecifier(entry) && !ts.isNamespaceExport(entry)) return [source(entry)];
  const specifier = literalText(ts.findAncestor(entry, ts.isExportDeclaration)?.moduleSpecifier);
  const module = specifier === undefined ? undefined : moduleValue(specifier, file, search);
  if (ts.isNamespaceExport(entry)) return [module ?? UNSEEN];
  const local = entry.propertyName ?? entry.name;
  if (module) return search.membersOf(module, local.text);
  const binding = ts.isIdentifier(local) ? bindingOf(local) : undefined;
  return binding ? search.bindingValues(binding) : [UNSEEN];
}

function commonJsExport(file: ts.SourceFile, name: string, search: Search): Value[] | undefined {
  const { whole, objects } = exportsOf(file);
  const accesses = (inventoryOf(file).accesses.get(name) ?? []).filter(({ expression }) =>
    objects.includes(expression),
  );
  const assigned = accesses.filter(isWritten).flatMap((access) => {
    const value = assignedValue(access);
    if (!value) return [UNSEEN];
    return isPlaceholder(value) ? [] : [heldBy(source(value), [{ uses: accesses, path: [] }])];
  });
  if (whole.length === 0 || name === 'default') return assigned.length > 0 ? assigned : undefined;
  const members = wholeExports({ kind: 'module', file, holders: [] }).flatMap((value) => search.membersOf(value, name));
  const isAbsent = (value: Value) => value.kind === 'undefined' || value === UNSEEN;
  return assigned.length > 0 && members.every(isAbsent) ? assigned : members;
}

/** Compiled modules begin with `exports.a = exports.b = void 0`. */
function isPlaceholder(value: ts.Expression): boolean {
  let last = value;
  while (ts.isBinaryExpression(last) && assignedValue(last.left)) last = last.right;
  return ts.isVoidExpression(last);
}

const exportsOf = memoize((file: ts.SourceFile) => {
  const { accesses, names } = inventoryOf(file);
  const moduleExports = (accesses.get('exports') ?? []).filter(({ expression }) => isGlobal(expression, 'module'));
  const objects: ts.Expression[] = [
    ...moduleExports,
    ...(names.get('exports') ?? []).filter((name) => !bindingOf(name)),
  ];
  const whole = moduleExports.flatMap((access) => assignedValue(access) ?? []);
  const named = new Map<string, ts.Node[]>();
  const stars: string[] = [];

  for (const statement of file.statements) {
    if (ts.isExportAssignment(statement)) {
      if (statement.isExportEquals) whole.push(statement.expression);
      else append(named, 'default', statement.expression);
    } else if (ts.isExportDeclaration(statement)) {
      const { exportClause: clause, moduleSpecifier } = statement;
      if (!clause) stars.push(literalText(moduleSpecifier) ?? '');
      else
        for (const entry of ts.isNamedExports(clause) ? clause.elements : [clause])
          append(named, entry.name.text, entry);
    } else if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) named.set('default', [statement]);
    else if (ts.isExpressionStatement(statement) && ts.isCallExpression(statement.expression)) {
      const { expression: callee, arguments: args } = statement.expression;
      const required = args[0] && ts.isCallExpression(args[0]) ? literalText(args[0].arguments[0]) : undefined;
      if (required !== undefined && dottedName(callee)?.endsWith('__exportStar')) stars.push(required);
    }
  }
  return { named, stars, whole, objects };
});
