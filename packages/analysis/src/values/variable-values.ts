import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import { LIMITS } from '../limits.ts';
import { libraryGlobalsIn } from '../scan/process-modules.ts';
import { type Binding, bindingOf, hasExportModifier, referencesTo } from '../syntax/bindings.ts';
import { contains, enclosingFunction, hasModifier, isAssignment, propertyName, wrapped } from '../syntax/nodes.ts';
import { importedValues } from './module-exports.ts';
import { withDefault, argumentsObject, parameterValues } from './parameter-values.ts';
import { optionDefaults } from './option-defaults.ts';
import { reachingWrites } from './reaching-writes.ts';
import { type Frame, heldBy, type Holder, type Search, source, UNDEFINED, UNSEEN, type Value } from './value.ts';

export function variableValues(name: ts.Identifier, frame: Frame | undefined, search: Search): Value[] {
  const binding = bindingOf(name);
  return binding ? bindingValues(binding, name, frame, search) : [globalValue(name, frame)];
}

/** Without `use`, every value that the binding ever has, as another module would see it. */
export function bindingValues(
  binding: Binding,
  use: ts.Node | undefined,
  frame: Frame | undefined,
  search: Search,
): Value[] {
  const { writes, entry } = reachingWrites(binding, use);
  if (writes.length > LIMITS.sources) return [UNSEEN];
  const values = [
    ...(entry ? entryValues(binding, frame, search) : []),
    ...writes.flatMap((write) => writtenValues(write, frameOfWrite(write, binding, use, frame), search)),
  ];
  if (isComponentProperty(binding)) values.push(UNSEEN);
  return values.map((value) => heldBy(value, holdersOf(binding)));
}

/** Svelte's `export let` is set by the component's parent. */
function isComponentProperty(binding: Binding): boolean {
  const isVariable = binding.kind === 'let' || binding.kind === 'var';
  return isVariable && hasExportModifier(binding) && binding.scope.getSourceFile().fileName.includes('.svelte');
}

export const holdersOf = memoize((binding: Binding): Holder[] => [{ uses: referencesTo(binding), path: [] }]);

/** What a declaration gives its name or pattern. */
function declaredValues(declaration: ts.Node, frame: Frame | undefined, search: Search, binding?: Binding): Value[] {
  if (ts.isParameter(declaration)) return parameterValues(declaration, frame, search, binding);
  if (ts.isBindingElement(declaration)) return elementValues(declaration, frame, search, binding);
  if (!ts.isVariableDeclaration(declaration)) return [UNSEEN];
  if (declaration.initializer) return [source(declaration.initializer, frame)];
  const statement = declaration.parent.parent;
  if (ts.isForOfStatement(statement)) return search.itemsOf(source(statement.expression, frame)).items;
  if (ts.isForInStatement(statement)) return search.keysOf(source(statement.expression, frame)) ?? [UNSEEN];
  const isEmpty = ts.isVariableStatement(statement) && !hasModifier(statement, ts.SyntaxKind.DeclareKeyword);
  return [isEmpty ? UNDEFINED : UNSEEN];
}

function globalValue(name: ts.Identifier, frame: Frame | undefined): Value {
  if (name.text === 'undefined') return UNDEFINED;
  if (name.text === 'arguments') return argumentsObject(name, frame);
  if (name.text === 'exports') return { kind: 'module', file: name.getSourceFile(), holders: [] };
  if (name.text === 'module') return source(name.getSourceFile());
  return { kind: 'external', module: libraryGlobalsOf(name.getSourceFile()).get(name.text) ?? '', path: [name.text] };
}

const libraryGlobalsOf = memoize((file: ts.SourceFile) => libraryGlobalsIn(file.text));

function entryValues(binding: Binding, frame: Frame | undefined, search: Search): Value[] {
  switch (binding.kind) {
    case 'const':
    case 'let':
      return [];
    case 'var':
      return [UNDEFINED];
    case 'catch':
      return [UNSEEN];
    case 'parameter':
      return declaredValues(binding.declaration, frame, search, binding);
    case 'import':
      return importedValues(binding.declaration, search);
    default:
      return [source(binding.declaration, frameAround(binding.scope, frame))];
  }
}

function writtenValues(name: ts.Node, frame: Frame | undefined, search: Search): Value[] {
  const { parent } = ts.isIdentifier(name) ? wrapped(name) : name;
  if (ts.isVariableDeclaration(parent) || ts.isBindingElement(parent)) return declaredValues(parent, frame, search);
  if (ts.isFunctionDeclaration(parent) || ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return [source(parent, frame)];
  }
  if (isAssignment(parent)) {
    if (!ts.isExpressionStatement(parent.parent) && isInPattern(parent)) return [UNSEEN];
    return [source(parent.operatorToken.kind === ts.SyntaxKind.EqualsToken ? parent.right : parent, frame)];
  }
  if (ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent)) {
    const assignment = parent.parent.parent;
    const key = propertyName(parent.name);
    const plain = !ts.isShorthandPropertyAssignment(parent) || !parent.objectAssignmentInitializer;
    if (plain && key !== undefined && isAssignment(assignment) && !isInPattern(assignment)) {
      return search.membersOf(source(assignment.right, frame), key);
    }
  }
  return [UNSEEN];
}

/** In `[a = 1] = list`, the inner assignment is only a default. */
function isInPattern({ parent }: ts.Node): boolean {
  return ts.isArrayLiteralExpression(parent) || ts.isPropertyAssignment(parent);
}

function elementValues(
  element: ts.BindingElement,
  frame: Frame | undefined,
  search: Search,
  binding?: Binding,
): Value[] {
  const pattern = element.parent;
  const key = ts.isArrayBindingPattern(pattern)
    ? String(pattern.elements.indexOf(element))
    : propertyName(element.propertyName ?? element.name);
  if (key === undefined || element.dotDotDotToken) return [UNSEEN];
  const defaults = search.widely ? optionDefaults(source(element), key).map((node) => source(node)) : [];
  const values = declaredValues(pattern.parent, frame, search, binding).flatMap((owner) => {
    return owner.kind === 'unseen' && owner.parameter === binding ? [owner, ...defaults] : search.membersOf(owner, key);
  });
  return withDefault(values, element.initializer, frame, search);
}

/** An assignment to an outer variable may have been made during another call than the one being followed. */
function frameOfWrite(write: ts.Node, binding: Binding, use: ts.Node | undefined, frame: Frame | undefined) {
  const sameRun = frame && use && write.pos < use.pos && enclosingFunction(write) === enclosingFunction(use);
  return sameRun ? frame : frameAround(binding.scope, frame);
}

function frameAround(scope: ts.Node, frame: Frame | undefined): Frame | undefined {
  let around = frame;
  while (around && !contains(around.fn, scope)) around = around.outer;
  return around;
}
