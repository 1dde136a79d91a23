import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { format } from 'prettier';
import ts from 'typescript';
import {
  neededBy,
  type NodeImport,
  type OptionBranch,
  type Part,
  type RuntimeParts,
} from '../../packages/engine/src/runtime-copy/parts.ts';
import { withFunctionsAsText } from '../../packages/runtime/scripts/function-text.ts';
import { oldestNodeOfCode, oldestNodeOfImport } from './oldest-node.ts';
import { optionsNeededBy } from './option-branches.ts';

/** Cuts the runtime into its top-level declarations, as TypeScript and as JavaScript. */
export async function cutIntoParts(entry: string): Promise<RuntimeParts> {
  const files = filesFrom(entry, new Set());
  const imports = nodeImportsOf(files);
  const joined = withFunctionsAsText(files.flatMap(declarationsOf).join('\n\n'));
  // Only the code for processes is written so that it can do without its branches for options.
  const forProcesses = files.filter(({ fileName }) => basename(dirname(fileName)) === 'process');
  const separable = new Set(
    forProcesses.flatMap(({ statements }) => statements.filter((each) => !isLink(each)).flatMap(namesOf)),
  );
  const typed = partsOf(joined, imports, separable);
  const untyped = partsOf(await withoutTypes(joined), imports, separable);
  const values = new Set(untyped.flatMap(({ names }) => names));
  const exports = files
    .filter(({ fileName }) => fileName === entry)
    .flatMap(({ statements }) => statements.filter(ts.isExportDeclaration).flatMap(specifiersOf))
    .map(({ name }) => name.text)
    .filter((name) => values.has(name));
  const needs = new Map(exports.map((name) => [name, [...neededBy([name], untyped, () => true)]]));
  const branching = new Set(untyped.flatMap(({ names, branches }) => (branches.length > 0 ? names : [])));
  const takingOptions = exports.filter((name) => needs.get(name)?.some((each) => branching.has(each)));
  const majors = oldestNodesOf(untyped, imports);
  const oldestNode = Object.fromEntries(
    [...needs].map(([name, all]) => [name, Math.max(...all.map((each) => majors.get(each) ?? 0))]),
  );
  return { exports, takingOptions, oldestNode, imports, ts: typed, js: untyped };
}

/** The oldest Node that each part and each import needs by itself. */
function oldestNodesOf(parts: readonly Part[], imports: readonly NodeImport[]): Map<string, number> {
  const ofPart = ({ code }: Part) =>
    oldestNodeOfCode(ts.createSourceFile('part.js', code, ts.ScriptTarget.Latest, true));
  return new Map([
    ...imports.map(({ module, name, local }) => [local, oldestNodeOfImport(module, name)] as const),
    ...parts.flatMap((part) => part.names.map((name) => [name, ofPart(part)] as const)),
  ]);
}

/** Each file comes after those that it imports. */
function filesFrom(path: string, seen: Set<string>): ts.SourceFile[] {
  if (seen.has(path)) return [];
  seen.add(path);
  const file = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
  const links = file.statements.filter(isLink).filter((link) => moduleOf(link).startsWith('.'));
  if (links.flatMap(specifiersOf).some(({ propertyName }) => propertyName)) {
    throw new Error(`${path}: a copy of the runtime is one file, so its own names cannot be renamed with \`as\``);
  }
  return [...links.flatMap((link) => filesFrom(resolve(dirname(path), moduleOf(link)), seen)), file];
}

type Link = ts.ImportDeclaration | ts.ExportDeclaration;

function isLink(node: ts.Node): node is Link {
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
}

function moduleOf({ moduleSpecifier }: Link): string {
  return moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : '';
}

function specifiersOf(link: Link): (ts.ImportSpecifier | ts.ExportSpecifier)[] {
  const list = ts.isImportDeclaration(link) ? link.importClause?.namedBindings : link.exportClause;
  if (list && (ts.isNamedImports(list) || ts.isNamedExports(list))) return [...list.elements];
  throw new Error(`${link.getSourceFile().fileName}: the runtime may only import and export by name`);
}

function nodeImportsOf(files: readonly ts.SourceFile[]): NodeImport[] {
  const imports = new Map<string, NodeImport>();
  for (const link of files.flatMap(({ statements }) => statements.filter(ts.isImportDeclaration))) {
    const module = moduleOf(link);
    for (const { name, propertyName } of module.startsWith('.') ? [] : specifiersOf(link)) {
      const other = imports.get(name.text)?.module ?? module;
      if (other !== module) throw new Error(`The runtime imports \`${name.text}\` from both ${module} and ${other}`);
      imports.set(name.text, { module, name: (propertyName ?? name).text, local: name.text });
    }
  }
  return [...imports.values()].sort((left, right) => (left.local < right.local ? -1 : 1));
}

/** A comment that a blank line parts from a file's first statement is about the file, and is left out. */
function declarationsOf(file: ts.SourceFile): string[] {
  return file.statements
    .filter((statement) => !isLink(statement))
    .map((statement) => {
      const comment = commentAbove(statement);
      return (
        (statement.pos === 0 ? comment.replace(/^[^]*\n\n/, '') : comment) + statement.getText().replace(/^export /, '')
      );
    });
}

function commentAbove(statement: ts.Statement): string {
  return statement.getFullText().slice(0, statement.getLeadingTriviaWidth()).trimStart();
}

async function withoutTypes(text: string): Promise<string> {
  const { outputText } = ts.transpileModule(text, {
    compilerOptions: { target: ts.ScriptTarget.ES2018, module: ts.ModuleKind.Preserve },
  });
  return format(outputText.replace(/^"use strict";/, ''), { parser: 'babel', singleQuote: true, printWidth: 120 });
}

/** Names are resolved by the compiler, so that a local variable or a property pulls in no part of the same name. */
function partsOf(text: string, imports: readonly NodeImport[], separable: ReadonlySet<string>): Part[] {
  const importLine = `import { ${imports.map(({ local }) => local).join(', ')} } from 'node';\n`;
  const file = ts.createSourceFile('runtime.ts', importLine + text, ts.ScriptTarget.Latest, true);
  const options = { noLib: true, noResolve: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  const checker = ts.createProgram([file.fileName], options, host).getTypeChecker();
  const declared = file.statements.slice(1).map((statement) => ({ statement, names: namesOf(statement) }));
  refuseRepeats([
    ...imports.map(({ local }) => local),
    ...declared.flatMap(({ statement, names }) =>
      ts.isFunctionDeclaration(statement) && !statement.body ? [] : names,
    ),
  ]);
  const topLevel = new Set([...imports.map(({ local }) => local), ...declared.flatMap(({ names }) => names)]);

  return declared.map(({ statement, names }) => {
    const ownUses = new Set<string>();
    const branches: OptionBranch[] = [];
    const visit = (node: ts.Node, uses: Set<string>): void => {
      const maySplit = uses === ownUses && ts.isBlock(node.parent) && names.some((name) => separable.has(name));
      const options = maySplit ? optionsNeededBy(node) : undefined;
      if (options) {
        const inner = new Set<string>();
        visit(node, inner);
        const [start, end] = [node.pos, node.end].map((at) => at - statement.getStart()) as [number, number];
        return void branches.push({ options, start, end, uses: [...inner] });
      }
      if (ts.isIdentifier(node) && topLevel.has(node.text) && isReference(node)) {
        const meaning = isTypeName(node) ? ts.SymbolFlags.Type : ts.SymbolFlags.Value;
        const resolveAt = (place: ts.Node) => checker.resolveName(node.text, place, meaning, false);
        if (resolveAt(node) === resolveAt(file)) uses.add(node.text);
      }
      ts.forEachChild(node, (child) => visit(child, uses));
    };
    visit(statement, ownUses);
    const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
    return { names, isType, comment: commentAbove(statement), code: statement.getText(), uses: [...ownUses], branches };
  });
}

function isReference(node: ts.Identifier): boolean {
  const { parent } = node;
  const holder: ts.Node & { name?: ts.Node; propertyName?: ts.Node; right?: ts.Node } = parent;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  return holder.name !== node && holder.propertyName !== node && !(ts.isQualifiedName(parent) && parent.right === node);
}

function isTypeName({ parent }: ts.Identifier): boolean {
  return ts.isTypeReferenceNode(parent) || (ts.isExpressionWithTypeArguments(parent) && ts.isPartOfTypeNode(parent));
}

function namesOf(statement: ts.Statement & { name?: ts.Node }): string[] {
  const names = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.map(({ name }) => name)
    : [statement.name];
  return names.map((name) => {
    if (name && ts.isIdentifier(name)) return name.text;
    throw new Error(`Each top-level statement of the runtime must declare plain names: ${statement.getText()}`);
  });
}

function refuseRepeats(names: readonly string[]): void {
  const repeated = names.filter((name, at) => names.indexOf(name) !== at);
  if (repeated.length > 0) throw new Error(`Top-level names of the runtime must be unique: ${repeated.join(', ')}`);
}
