import { dottedName, methodCall, wrapped } from '@debash/analysis';
import { awaits, build, decline, type Expression, type Outcome, type Statement } from '@debash/translate';
import { ts } from 'ts-morph';
import { purityOf } from '../values/purity.ts';
import { type Editor, userCode } from './editor.ts';
import { marginAt } from './file.ts';

const { SyntaxKind } = ts;

/** What takes the place of an expression. */
export interface Replacement {
  node: ts.Expression;
  /** To run first. */
  statements: Statement[];
  /** Absent where the value is not used. */
  value: Expression | undefined;
}

export function putInPlace({ node, statements, value }: Replacement, editor: Editor): Outcome<undefined> {
  const last = statements.at(-1);
  const { parent } = wrapped(node);
  if (value === undefined && last === undefined) return decline('the command has no effect; remove it');
  if (
    value === undefined &&
    last?.kind === 'expression' &&
    (statements.length === 1 || !ts.isExpressionStatement(parent))
  ) {
    return putInPlace({ node, statements: statements.slice(0, -1), value: last.value }, editor);
  }
  if (value === undefined && ts.isExpressionStatement(parent)) return replaceStatement(parent, statements, editor);
  if (value !== undefined && (statements.length === 0 || insertBefore(node, statements, editor)))
    return replaceExpression(node, value, editor);
  const body: Statement[] = value ? [...statements, { kind: 'return', value }] : statements;
  const call = build.call(build.arrow([], body));
  if (/\b(await|yield)\b/.test(editor.print(body)) && !awaits(body))
    return decline('it needs several statements; give the call a statement of its own');
  return replaceExpression(node, awaits(body) ? build.awaited(call) : call, editor);
}

export function replaceExpression(target: ts.Expression, code: Expression, editor: Editor): undefined {
  const outer = editor.isTall(code, target) ? surrounding(target, code) : undefined;
  if (outer) return replaceExpression(outer.node, outer.code, editor);
  const isLoose =
    ['binary', 'conditional', 'await', 'unary', 'assign', 'arrow'].includes(code.kind) ||
    (code.kind === 'user' && code.binding === 'loose');
  const needsParentheses = (node: ts.Expression) =>
    (isLoose && !standsAlone(node, code)) ||
    (code.kind === 'object' && (ts.isArrowFunction(node.parent) || startsStatement(node)));
  const isInParentheses = ts.isParenthesizedExpression(target.parent) && !needsParentheses(target.parent);
  const node = isInParentheses ? target.parent : target;
  const printed = editor.print(code, editor.placeOf(node.getStart(), node.end));
  const text = needsParentheses(node) ? `(${printed})` : printed;
  editor.replace(node, startsStatement(node) ? guarded(text, editor) : text);
  return undefined;
}

/** The short call around an expression, so that the two can be laid out together. */
function surrounding(inner: ts.Expression, code: Expression): { node: ts.Expression; code: Expression } | undefined {
  const method = ts.isPropertyAccessExpression(inner.parent) ? methodCall(inner.parent.parent) : undefined;
  const call = method?.receiver === inner ? method.call : inner.parent;
  if (!ts.isCallExpression(call) || call.expression === inner || call.typeArguments || ts.isOptionalChain(call))
    return undefined;
  const around =
    call.getSourceFile().text.slice(call.getStart(), inner.getStart()) +
    call.getSourceFile().text.slice(inner.end, call.end);
  const others = call.arguments.filter((argument) => argument !== inner);
  if (/\/[/*]|\.\.\./.test(around) || others.some((argument) => argument.getText().includes('\n'))) return undefined;
  if (method?.receiver === inner) return { node: call, code: build.method(code, method.name, ...others.map(userCode)) };
  if (dottedName(call.expression) === undefined || around.includes('\n') || call.arguments.length > 3) return undefined;
  return {
    node: call,
    code: build.call(
      userCode(call.expression),
      ...call.arguments.map((argument) => (argument === inner ? code : userCode(argument))),
    ),
  };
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
  return isContainer || code.kind === 'await';
}

function startsStatement(node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  return (
    statement !== undefined &&
    ts.isExpressionStatement(statement) &&
    statement.getStart() === node.getStart() &&
    'statements' in statement.parent
  );
}

/** Without semicolons, a line that starts with a bracket would continue the one before it. */
function guarded(text: string, { file }: Editor): string {
  return !file.style.semicolons && /^[([`]/.test(text) ? `;${text}` : text;
}

function replaceStatement(statement: ts.Statement, statements: Statement[], editor: Editor): undefined {
  const { text, style } = editor.file;
  const margin = marginAt(text, statement.getStart());
  const isInList = 'statements' in statement.parent;
  const inner = isInList ? margin : margin + style.indent;
  const printed = editor.print(statements, { margin: inner, before: inner.length, after: 0 });
  const end = statement.end - (/\n\s*;$/.exec(statement.getText())?.[0].length ?? 0);
  const ending = !style.semicolons && text[end - 1] === ';' ? ';' : '';
  const block = `{${style.newline}${inner}${printed}${style.newline}${margin}}`;
  editor.edit(
    { start: statement.getStart(), end, text: isInList ? guarded(printed, editor) + ending : block },
    statement,
  );
  return undefined;
}

/** Puts statements where they run right before the expression does, if there is such a place. */
export function insertBefore(node: ts.Expression, statements: readonly Statement[], editor: Editor): boolean {
  const { text, style } = editor.file;
  let first: ts.Node = node;
  while (runsFirst(first)) first = first.parent;
  const isBody = ts.isArrowFunction(first.parent) && first.parent.body === first;
  if (!isBody && !ts.isStatement(first)) return false;
  const isInList = !isBody && 'statements' in first.parent;
  if (!isInList && !isBody && !ts.isExpressionStatement(first) && !ts.isReturnStatement(first)) return false;
  const margin = marginAt(text, first.getStart());
  const inner = isInList ? margin : margin + style.indent;
  const printed = editor.print(statements, { margin: inner, before: inner.length, after: 0 }) + style.newline + inner;
  if (isInList) {
    // A directive for the next line must stay right above its statement.
    const directive = ts
      .getLeadingCommentRanges(text, first.pos)
      ?.findLast(({ pos, end }) => /-next-line|@ts-(ignore|expect)/.test(text.slice(pos, end)));
    editor.insert(
      directive?.pos ?? first.getStart(),
      printed + (!style.semicolons && /[([`]/.test(text.charAt(first.getStart())) ? ';' : ''),
    );
  } else {
    editor.insert(first.getStart(), `{${style.newline}${inner}${printed}${isBody ? 'return ' : ''}`);
    editor.insert(first.end, `${isBody && style.semicolons ? ';' : ''}${style.newline}${margin}}`);
  }
  return true;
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
    const isName = (parent as ts.NamedDeclaration).name === sibling || ts.isTypeNode(sibling);
    const isTarget =
      (ts.isCallExpression(parent) ||
        (ts.isBinaryExpression(parent) && parent.operatorToken.kind === SyntaxKind.EqualsToken)) &&
      sibling.pos === parent.pos;
    return isName || (isTarget && dottedName(sibling as ts.Expression) !== undefined) || purityOf(sibling) === 'stable';
  };
  return !ts.forEachChild(parent, (sibling) => sibling.end <= node.pos && !isUnaffected(sibling));
}
