import { ts } from 'ts-morph';
import type { SourceText } from '../report.ts';
import { exportedNames } from '../runtime-location.ts';
import { scriptOf } from '../source/script.ts';
import { optionsHeldBy } from './header.ts';
import { REDIRECT_OPTIONS, refusedOptions, runtimeParts, SEPARABLE_OPTIONS } from './parts.ts';

/** What options that cannot be read may hold. They were written for `child_process`, which has no redirects. */
const NODE_OPTIONS = SEPARABLE_OPTIONS.filter((name) => !REDIRECT_OPTIONS.includes(name));

/**
 * The options that a file may pass to the runtime, each also as `name=value`, where `*` is a value that is not known.
 * Any object in the file counts, since it may reach a call by any road.
 */
function optionsUsedIn(path: string, text: string): Set<string> {
  const used = new Set<string>();
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const imported = namesFromCopy(file);
  const takesOptions = (name: ts.Identifier) => {
    const { parent } = name;
    const source = ts.isPropertyAccessExpression(parent) && parent.name === name ? parent.expression : name;
    // A program that the runtime is written into imports nothing.
    const isImported = imported.size === 0 || (ts.isIdentifier(source) && imported.has(source.text));
    return isImported && runtimeParts().takingOptions.includes(name.text);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isObjectLiteralElement(node) && ts.isObjectLiteralExpression(node.parent)) noteOption(node, used);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) noteWrite(node, used);
    if (ts.isIdentifier(node) && takesOptions(node) && hidesOptions(node)) {
      for (const name of NODE_OPTIONS) used.add(name).add(`${name}=*`);
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return used;
}

/** The names in the declarations that import a copy. Elsewhere, `output` or `run` is not the runtime's. */
function namesFromCopy(file: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  const collect = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) names.add(node.text);
    ts.forEachChild(node, collect);
  };
  const isDeclaration = (node: ts.Node) => ts.isVariableDeclaration(node) || ts.isStatement(node);
  const visit = (node: ts.Node): void => {
    if (ts.isStringLiteralLike(node) && node.text.includes('/debash-runtime'))
      collect(ts.findAncestor(node, isDeclaration) ?? file);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return names;
}

function noteOption(property: ts.ObjectLiteralElement, used: Set<string>): void {
  const { name } = property;
  const key = name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) ? name.text : '';
  note(key, ts.isPropertyAssignment(property) ? property.initializer : undefined, used);
}

function noteWrite({ left, right }: ts.BinaryExpression, used: Set<string>): void {
  if (ts.isPropertyAccessExpression(left)) note(left.name.text, right, used);
}

function note(key: string, value: ts.Expression | undefined, used: Set<string>): void {
  if (!SEPARABLE_OPTIONS.includes(key)) return;
  used.add(key);
  if (!value || !ts.isObjectLiteralExpression(value))
    used.add(`${key}=${value && ts.isStringLiteralLike(value) ? value.text : '*'}`);
}

/** Whether this mention of a function may lead to a call with options that are written elsewhere. */
function hidesOptions(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) return parent.propertyName !== undefined;
  const callee = ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : name;
  const call = callee.parent;
  if (!ts.isCallExpression(call) || call.expression !== callee) return true;
  const [first, ...rest] = call.arguments;
  if (call.arguments.some(ts.isSpreadElement)) return true;
  const stages = first && ts.isArrayLiteralExpression(first) ? first.elements : [];
  const ownOptions = stages.flatMap((stage) =>
    ts.isArrayLiteralExpression(stage) ? stage.elements.filter(ts.isObjectLiteralExpression) : [stage],
  );
  // Only `execProgram` and `execPipeline` take a callback, which is their last argument.
  const isCallback = (argument: ts.Node) =>
    ts.isFunctionLike(argument) ||
    (CALLING_BACK.has(name.text) && argument === rest.at(-1) && !ts.isObjectLiteralExpression(argument));
  return [...ownOptions, ...rest].some((argument) => !isCallback(argument) && !isWrittenOut(argument));
}

const CALLING_BACK = new Set(['execProgram', 'execPipeline']);

function isWrittenOut(argument: ts.Node): boolean {
  if (!ts.isObjectLiteralExpression(argument)) return ts.isArrayLiteralExpression(argument);
  return argument.properties.every(({ name }) => name !== undefined && !ts.isComputedPropertyName(name));
}

/** The options that a copy must have the code for: those that it has, and those of its importers. Nothing means all. */
export function optionsWanted(present: string | undefined, importers: readonly SourceText[]): Set<string> | undefined {
  const held = present === undefined ? undefined : optionsHeldBy(present);
  // Files that this run does not see may use any option of a copy that has them all.
  if (present !== undefined && !held && runtimeParts().takingOptions.some((name) => exportedNames(present).has(name)))
    return undefined;
  return new Set([
    ...(held ?? []),
    ...importers.flatMap(({ path, text }) => [...optionsUsedIn(path, scriptOf(path, text).text)]),
  ]);
}

/** Whether new code has an option that a copy with these options refuses. */
export function needsOtherOptions(held: ReadonlySet<string>, code: string): boolean {
  const refused = refusedOptions(held);
  // A redirect is never in shorthand, where its name would be that of a parameter or a result.
  return [...code.matchAll(/\b(\w+)(?::\s*(?:['"](\w+))?|(?<!stdin|stdout|stderr)\s*[,}])/g)].some(
    ([, name = '', value]) => refused.includes(name) || refused.includes(`${name}=${value}`),
  );
}
