import { bindingOf, inventoryOf, memoize, walk } from '@debash/analysis';
import { build, formatCode, type Import } from '@debash/translate';
import { ts } from 'ts-morph';
import { applyEdits } from '../../edits.ts';
import type { Helper } from '../../rewrite.ts';
import type { File } from '../file.ts';
import { bodyStartOf, isUsableAt } from './loading.ts';
import { aliasOf } from './module-names.ts';
import type { Naming } from './supply.ts';

type Declaration = Helper['declarations'][number];

/** Names one of the runtime's small helpers as a function of the file itself, if it has that or is to get it. */
export function helperName({ name }: Import, place: ts.Node, file: File): Naming | undefined {
  const hasNamesake = [name, aliasOf(build.runtime(name))].some((each) => topLevelNamesIn(file.ast).has(each));
  const helper = hasNamesake ? file.context.helperFor?.(name) : file.helperFor(name);
  const naming = helper && declared(helper, place, file).get(name);
  return naming?.supplies.length === 0 || file.helperFor(name) ? naming : undefined;
}

function declared(helper: Helper, place: ts.Node, file: File): Map<string, Naming> {
  const namings = new Map<string, Naming>();
  const topLevel = firstOverloadOf(ts.findAncestor(place, ({ parent }) => parent === file.ast) as ts.Statement);

  for (const declaration of helper.declarations) {
    const source = sourceOf(declaration);
    const above = source.statements.some(ts.isVariableStatement) ? bodyStartOf(file.ast) : topLevel;
    const need = { place: above === topLevel ? place : above, hidden: localNamesIn(source) };
    const used: Naming[] = [];
    const outside = (word: string): string => {
      const imported = helper.imports.find(({ local }) => local === word);
      const naming = imported
        ? file.modules.nameOf(build.library(imported.module, imported.name), need)
        : namings.get(word);
      if (naming) used.push(naming);
      return naming?.text ?? file.names.ofGlobal(word, above);
    };
    const written = (as: string) => renamed(source, (word) => (word === declaration.name ? as : outside(word)));

    const alias = aliasOf(build.runtime(declaration.name));
    const own = [declaration.name, alias]
      .flatMap((each) => topLevelNamesIn(file.ast).get(each) ?? [])
      .find((each) => isUsableAt(each.name, place) && each.shape() === shapeOf(parse(written(each.name.text))));
    if (own) {
      namings.set(declaration.name, { text: own.name.text, through: [own.name], supplies: [] });
      continue;
    }
    const as = file.names.topLevel(`helper ${declaration.name}`, declaration.name, alias);
    const code = declaration.comment + written(as);
    const definition = { kind: 'definition', code: () => laidOut(code, file), above, as } as const;
    const supplies = [...new Set([...used.flatMap((each) => each.supplies), definition])];
    namings.set(declaration.name, { text: as, through: used.flatMap((each) => each.through), supplies });
  }
  return namings;
}

function laidOut(code: string, { style, typescript }: File): string {
  return (formatCode(code, style, typescript) ?? code).trimEnd();
}

/** Nothing may stand between the signatures of a function. */
function firstOverloadOf(statement: ts.Statement): ts.Statement {
  const nameOf = (each: ts.Statement) => (ts.isFunctionDeclaration(each) ? each.name?.text : undefined);
  const isSignature = (each: ts.Statement) =>
    ts.isFunctionDeclaration(each) && !each.body && nameOf(each) === nameOf(statement);
  return (nameOf(statement) && signaturesIn(statement.getSourceFile()).find(isSignature)) || statement;
}

const signaturesIn = memoize(({ statements }: ts.SourceFile) =>
  statements.filter((each) => ts.isFunctionDeclaration(each) && !each.body),
);

function parse(code: string): ts.SourceFile {
  return ts.createSourceFile('helper.ts', code, ts.ScriptTarget.Latest, true);
}

const sourceOf = memoize(({ code }: Declaration) => parse(code));

const localNamesIn = memoize((source: ts.SourceFile) => {
  const names = new Set<string>();
  walk(source, (node) => {
    if (ts.isIdentifier(node) && isLocal(node)) names.add(node.text);
    return true;
  });
  return names;
});

function isLocal(name: ts.Identifier): boolean {
  const scope = bindingOf(name)?.scope;
  return scope !== undefined && !ts.isSourceFile(scope);
}

/** The code with another word for its own name, and for each name that it takes from outside. */
function renamed(source: ts.SourceFile, rename: (word: string) => string): string {
  const references = [...inventoryOf(source).names.values()].flat().filter((name) => !isLocal(name));
  const own = [...topLevelNamesIn(source).values()].map(({ name }) => name);
  const edits = [...own, ...references].map((name) => {
    const word = rename(name.text);
    const needsKey = word !== name.text && ts.isShorthandPropertyAssignment(name.parent);
    return { start: name.getStart(), end: name.end, text: needsKey ? `${name.text}: ${word}` : word };
  });
  return applyEdits(source.text, edits);
}

const topLevelNamesIn = memoize((file: ts.SourceFile) => {
  const found = new Map<string, { name: ts.Identifier; shape(): string }>();
  for (const statement of file.statements) {
    const [variable, another] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    const { name } = variable ?? (statement as ts.DeclarationStatement);
    if (name && ts.isIdentifier(name) && !another) found.set(name.text, { name, shape: () => shapeOf(statement) });
  }
  return found;
});

/** What is left of code without all that a formatter or a linter's fixes change. */
const shapeOf = memoize((root: ts.Node): string => {
  const words: unknown[] = [];
  const visit = (node: ts.Node): void => {
    const isPunctuation =
      ts.isSourceFile(node) || ts.isParenthesizedExpression(node) || node.kind === ts.SyntaxKind.EndOfFileToken;
    const isBraces = ts.isBlock(node) && node.statements.length === 1;
    const hasText = ts.isIdentifier(node) || ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node);
    const operator = ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node) ? node.operator : '';
    if (!isPunctuation && !isBraces) words.push('(', node.kind, hasText ? node.text : operator);
    ts.forEachChild(node, visit);
    if (!isPunctuation && !isBraces) words.push(')');
  };
  visit(root);
  return JSON.stringify(words);
});
