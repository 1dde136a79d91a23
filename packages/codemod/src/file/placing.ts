import { dottedName, wrapped } from '@debash/analysis';
import { build, decline, type Expression, type Outcome, type Statement } from '@debash/translate';
import { ts } from 'ts-morph';
import { purityOf } from '../values/purity.ts';
import type { Editor } from './editor.ts';
import { marginAt, startsLine } from './lines.ts';
import { endingBefore, guarded, isContinuedAt, ownEnd } from './semicolons.ts';

const { SyntaxKind } = ts;

/** What takes the place of an expression. */
export interface Replacement {
  node: ts.Expression;
  /** To run first. */
  statements: Statement[];
  /** Absent where the value is not used. */
  value: Expression | undefined;
}

export const NO_PLACE = 'it needs statements before it; give the call a statement of its own';

/** `early` declares the values that must be evaluated before anything else. */
export function putInPlace(
  { node, statements, value }: Replacement,
  early: Statement[],
  editor: Editor,
): Outcome<undefined> {
  const all = [...early, ...statements];
  if (value !== undefined)
    return insertBefore(node, all, editor) ? replaceExpression(node, value, editor) : decline(NO_PLACE);
  const last = statements.at(-1);
  if (last === undefined) return decline('the command has no effect; remove it');
  const { parent } = wrapped(node);
  const isOneExpression = all.length === 1 && last.kind === 'expression';
  if (ts.isExpressionStatement(parent) && !isOneExpression) return replaceStatement(parent, all, editor);
  const rest =
    last.kind === 'expression'
      ? { statements: statements.slice(0, -1), value: last.value }
      : { statements, value: build.literal(undefined) };
  return putInPlace({ node, ...rest }, early, editor);
}

export function replaceExpression(target: ts.Expression, code: Expression, editor: Editor): undefined {
  const isLoose =
    ['binary', 'conditional', 'await', 'unary', 'assign', 'arrow'].includes(code.kind) ||
    (code.kind === 'user' && code.binding !== 'primary');
  const needsParentheses = (node: ts.Expression) =>
    (isLoose && !standsAlone(node, code)) ||
    (code.kind === 'object' && (ts.isArrowFunction(node.parent) || statementStartedBy(node) !== undefined));
  const isInParentheses = ts.isParenthesizedExpression(target.parent) && !needsParentheses(target.parent);
  const node = isInParentheses ? target.parent : target;
  const printed = editor.print(code, editor.marginAt(node.getStart()));
  const text = needsParentheses(node) ? `(${printed})` : printed;
  const statement = statementStartedBy(node);
  editor.replace(node, statement && isInList(statement) ? guarded(text, statement, editor.file) : text);
  return undefined;
}

function standsAlone(node: ts.Expression, code: Expression): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent) || ts.isElementAccessExpression(parent))
    return parent.expression !== node;
  if (ts.isPropertyAccessExpression(parent) || ts.isNonNullExpression(parent) || ts.isTaggedTemplateExpression(parent))
    return false;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.EqualsToken) return true;
  const isContainer =
    !ts.isExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isArrowFunction(parent) ||
    ts.isArrayLiteralExpression(parent);
  const isBase = ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.AsteriskAsteriskToken;
  return isContainer || (code.kind === 'await' && !isBase);
}

function statementStartedBy(node: ts.Node): ts.Statement | undefined {
  const statement = ts.findAncestor(node, ts.isStatement);
  return statement && ts.isExpressionStatement(statement) && statement.getStart() === node.getStart()
    ? statement
    : undefined;
}

/** Whether statements can be added beside it without new braces. */
function isInList(statement: ts.Node): boolean {
  return 'statements' in statement.parent;
}

/** The start of braces around a body that has none. They open on the line of what they belong to. */
function braceBefore(body: ts.Node, { file }: Editor): { start: number; margin: string; inner: string } {
  const isBare = file.text.slice(body.pos, body.getStart()).trim() === '';
  const owner = ts.isIfStatement(body.parent) && body.parent.elseStatement === body ? body.pos : body.parent.getStart();
  const margin = marginAt(file.text, isBare && startsLine(file.text, body.getStart()) ? owner : body.getStart());
  return { start: isBare ? body.pos : body.getStart(), margin, inner: margin + file.style.indent };
}

/** A constant's name was chosen for the file and is used elsewhere, so the printer must not pick another. */
function printAt(margin: string, statements: readonly Statement[], editor: Editor): string {
  const { newline, semicolons } = editor.file.style;
  const [first, ...rest] = statements;
  if (first?.kind !== 'const' || typeof first.target !== 'string') return editor.print(statements, margin);
  const head = `const ${first.target} = `;
  const value = editor.print(first.value, margin);
  return (
    head + value + (semicolons ? ';' : '') + (rest.length > 0 ? newline + margin + printAt(margin, rest, editor) : '')
  );
}

function replaceStatement(statement: ts.Statement, statements: Statement[], editor: Editor): undefined {
  const { file } = editor;
  const { newline } = file.style;
  const end = ownEnd(statement);
  if (isInList(statement)) {
    const start = statement.getStart();
    const printed = printAt(marginAt(file.text, start), statements, editor);
    editor.edit({ start, end, text: guarded(printed, statement, file) + endingBefore(end, file) }, statement);
  } else {
    const { start, margin, inner } = braceBefore(statement, editor);
    const text = ` {${newline}${inner}${printAt(inner, statements, editor)}${newline}${margin}}`;
    editor.edit({ start, end, text }, statement);
  }
  return undefined;
}

/** Puts statements where they run right before the expression does, if there is such a place. Call it once. */
export function insertBefore(node: ts.Expression, statements: readonly Statement[], editor: Editor): boolean {
  const { file } = editor;
  const { newline, semicolons } = file.style;
  if (statements.length === 0) return true;
  let first: ts.Node = node;
  while (runsFirst(first)) first = first.parent;
  const isBody = ts.isArrowFunction(first.parent) && first.parent.body === first;
  if (!isBody && !ts.isStatement(first)) return false;
  const guard = guardFor(first, editor);
  if (!isBody && isInList(first)) {
    const margin = marginAt(file.text, first.getStart());
    const printed = guarded(printAt(margin, statements, editor), first, file);
    editor.insert(placeAbove(first), printed + newline + margin + guard);
    return true;
  }
  if (!isBody && !ts.isExpressionStatement(first) && !ts.isReturnStatement(first)) return false;
  const { start, margin, inner } = braceBefore(first, editor);
  const opening = ` {${newline}${inner}${printAt(inner, statements, editor)}${newline}${inner}`;
  editor.edit({ start, end: first.getStart(), text: opening + (isBody ? 'return ' : guard) });
  editor.moveTo(inner, first);
  editor.insert(isBody ? first.end : ownEnd(first), `${isBody && semicolons ? ';' : ''}${newline}${margin}}`);
  return true;
}

/** What keeps a statement from continuing new ones that are put before it. */
function guardFor(statement: ts.Node, { file }: Editor): string {
  return !file.style.semicolons && isContinuedAt(file.text, statement.getStart()) ? ';' : '';
}

/** Where new lines go above a statement. A directive for the next line must stay right above it. */
function placeAbove(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  const directive = ts
    .getLeadingCommentRanges(text, statement.pos)
    ?.findLast(({ pos, end }) => /-next-line|@ts-(ignore|expect)/.test(text.slice(pos, end)));
  return directive?.pos ?? statement.getStart();
}

/** Puts a comment above the statement that holds the node, or before the node where that has no line of its own. */
export function insertComment(node: ts.Node, comment: string, editor: Editor): void {
  const { text, style } = editor.file;
  const statement = ts.findAncestor(node, (each) => ts.isStatement(each) || ts.isClassElement(each)) ?? node;
  const start = statement.getStart();
  if (isInList(statement) && startsLine(text, start))
    editor.insert(placeAbove(statement), `// ${comment}${style.newline}${marginAt(text, start)}`);
  else
    editor.insert(
      isInList(statement) ? start : statement.pos,
      isInList(statement) ? `/* ${comment} */ ` : ` /* ${comment} */`,
    );
}

/** Whether the node is sure to run once when its parent does, and after nothing that could tell the difference. */
function runsFirst(node: ts.Node): boolean {
  const { parent } = node;
  if (
    ts.isStatement(node) ||
    ts.isFunctionLike(parent) ||
    ts.isClassElement(parent) ||
    ts.isParameter(parent) ||
    ts.isBindingElement(parent)
  )
    return false;
  if (ts.isIterationStatement(parent, false)) return ts.isForOfStatement(parent) && parent.expression === node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isCaseClause(parent) || (ts.isOptionalChain(parent) && parent.expression !== node)) return false;
  if (ts.isBinaryExpression(parent) && parent.right === node && /^(&&|\|\||\?\?)/.test(parent.operatorToken.getText()))
    return false;
  const isUnaffected = (sibling: ts.Node): boolean => {
    if (sibling.kind <= SyntaxKind.LastToken && !ts.isIdentifier(sibling)) return true;
    const isName =
      ((parent as ts.NamedDeclaration).name === sibling && !ts.isComputedPropertyName(sibling)) ||
      ts.isTypeNode(sibling);
    const isTarget =
      (ts.isCallExpression(parent) ||
        (ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.EqualsToken)) &&
      sibling.pos === parent.pos;
    return isName || (isTarget && dottedName(sibling as ts.Expression) !== undefined) || purityOf(sibling) === 'stable';
  };
  return !ts.forEachChild(parent, (sibling) => sibling.end <= node.pos && !isUnaffected(sibling));
}
