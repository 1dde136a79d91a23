import { ts } from 'ts-morph';
import { append } from '../collections.ts';
import { memoizeInSession } from '../host.ts';
import { bindingOf } from '../syntax/bindings.ts';
import { dottedName, unwrap } from '../syntax/nodes.ts';
import type { Text, Unknown } from '../text.ts';
import { declaredTypes, isTypeScript } from '../types/declared.ts';
import { typeOf } from '../types/type-of.ts';
import { itemsOf } from '../values/list-items.ts';
import { follow } from '../values/resolve.ts';
import { beside, limited, source, type Source } from '../values/value.ts';
import { readCall } from './library-calls.ts';
import { conditionsAt } from '../syntax/conditions.ts';
import { isSameValue, isValidated } from './guards.ts';
import { nameOf } from './name-signs.ts';
import { offsetsOf } from './offsets.ts';
import { factsOfName } from './origins.ts';
import { isPlainIn, knownStrings, leavesOf, literalsIn, mayBeEmpty } from './query.ts';
import { literal, newReader, type Reader, readerAt, readPart, unknown } from './reader.ts';
import { INERT, readDeclared, readValue, UNCERTAIN } from './leaves.ts';

const { SyntaxKind } = ts;

export function textReader(settings: Parameters<typeof newReader>[1] = {}): Reader {
  return newReader(readSource, settings);
}

export const textOf = memoizeInSession((expression: ts.Expression): Text =>
  readSource(source(expression), textReader()),
);

function readSource(from: Source, outer: Reader): Text {
  const node = unwrap(from.node as ts.Expression);
  const reader = readerAt(from, outer);
  if (ts.isStringLiteralLike(node)) return literal(node.text, node, reader, () => offsetsOf(node, false));
  if (ts.isNumericLiteral(node)) return literal(String(Number(node.text)), node, reader);
  if (node.kind === SyntaxKind.NullKeyword) return { ...literal('null', node, reader), nullish: true };
  if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
    return literal(node.getText(), node, reader);
  const { active, budget, known } = reader;
  // What a loop has added so far is made of the same parts as what it adds next.
  if (active.has(node)) {
    budget.cycles++;
    return unknown(node, reader, from.frame && !ts.isBinaryExpression(node) ? {} : UNCERTAIN);
  }

  const names = reader.names.join();
  const isWrapped = reader.ownArguments !== undefined;
  const earlier = known
    .get(node)
    ?.find((each) => each.frame === from.frame && each.names === names && each.isWrapped === isWrapped);
  const { left: before, cycles } = budget;
  if ((budget.left -= earlier?.size ?? 1) < 0) return unknown(node, reader, PAST_LIMIT);
  if (earlier) return earlier.text;
  active.add(node);
  const text = limited<Text | undefined>(reader.search, undefined, () =>
    readExpression(node === from.node ? from : beside(from, node), reader),
  );
  active.delete(node);
  if (text === undefined) return unknown(node, reader, PAST_LIMIT);
  const result: Text = isWrapped ? { ...text, inWrapper: true } : text;
  // A reading that ran into a cycle lacks what the rest of that cycle adds.
  if (cycles === budget.cycles)
    append(known, node, { frame: from.frame, names, isWrapped, text: result, size: before - budget.left });
  return result;
}

const PAST_LIMIT: Partial<Unknown> = {
  words: { count: 'several', by: 'limit', sign: 'its being too involved to follow' },
  shaped: true,
};

function readExpression(from: Source, reader: Reader): Text {
  const { node, frame } = from;
  const branch = (inner: ts.Node) => readSource(source(inner, frame), reader);
  if (ts.isTemplateExpression(node)) return readTemplate(node, node, from, reader);
  if (ts.isTaggedTemplateExpression(node)) {
    if (dottedName(node.tag) === 'String.raw') return readTemplate(node.template, node, from, reader, true);
    return unknown(node, reader, { safety: 'sanitised', shaped: true });
  }
  if (ts.isConditionalExpression(node))
    return { kind: 'choice', options: [branch(node.whenTrue), branch(node.whenFalse)], node };
  if (ts.isBinaryExpression(node)) return readBinary(node, from, reader);
  const isOperation =
    ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node) || ts.isTypeOfExpression(node);
  if (isOperation || ts.isEnumMember(node) || ts.isBigIntLiteral(node)) return unknown(node, reader, INERT);
  if (ts.isArrayLiteralExpression(node))
    return unknown(node, reader, { words: { count: 'several', by: 'source', sign: 'its being a list' }, shaped: true });
  const named = { ...reader, names: [...reader.names, nameOf(node)] };
  return narrowed(
    (ts.isCallExpression(node) ? readCall(node, from, named) : undefined) ?? readReference(from, named),
    from,
    named,
  );
}

export function readTemplate(
  template: ts.TemplateLiteral,
  node: ts.Node,
  { frame }: Source,
  reader: Reader,
  isRaw = false,
): Text {
  const stretch = (part: ts.TemplateLiteralLikeNode) => {
    const text = isRaw ? (part.rawText ?? part.text).replace(/\r\n?/g, '\n') : part.text;
    return literal(text, part, reader, () => offsetsOf(part, isRaw));
  };
  if (!ts.isTemplateExpression(template)) return { kind: 'concatenation', parts: [stretch(template)], node };
  const { head, templateSpans: spans } = template;
  const isConversion = spans.length === 1 && head.text === '' && spans[0]?.literal.text === '';
  const rest = spans.flatMap((span) => [
    (isConversion ? reader.read : readPart)(source(span.expression, frame), reader),
    stretch(span.literal),
  ]);
  return { kind: 'concatenation', parts: [stretch(head), ...rest], node };
}

function readBinary(node: ts.BinaryExpression, from: Source, reader: Reader): Text {
  const branch = (inner: ts.Node) => readSource(source(inner, from.frame), reader);
  switch (node.operatorToken.kind) {
    case SyntaxKind.PlusToken:
    case SyntaxKind.PlusEqualsToken:
      return readSum(node, from, reader);
    case SyntaxKind.BarBarToken:
    case SyntaxKind.BarBarEqualsToken:
      return { kind: 'choice', options: [present(branch(node.left), true), branch(node.right)], node };
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.QuestionQuestionEqualsToken:
      return { kind: 'choice', options: [present(branch(node.left), false), branch(node.right)], node };
    case SyntaxKind.AmpersandAmpersandToken:
    case SyntaxKind.AmpersandAmpersandEqualsToken:
      return {
        kind: 'choice',
        options: [branch(node.right), unknown(node.left, reader, { ...INERT, literals: [''] })],
        node,
      };
    case SyntaxKind.CommaToken:
    case SyntaxKind.EqualsToken:
      return { kind: 'choice', options: [branch(node.right)], node };
    default:
      return unknown(node, reader, INERT);
  }
}

/** Leaves out the options for which `||` or `??` gives its other side. */
function present(text: Text, dropsEmpty: boolean): Text {
  if (text.kind === 'literal' && (text.nullish || (dropsEmpty && text.text === '')))
    return { kind: 'choice', options: [], node: text.node };
  if (text.kind === 'reference') return { ...text, target: present(text.target, dropsEmpty) };
  return text.kind === 'choice'
    ? { ...text, options: text.options.map((option) => present(option, dropsEmpty)) }
    : text;
}

/** Until the first string, `+` may be adding numbers. */
function readSum(node: ts.BinaryExpression, { frame }: Source, reader: Reader): Text {
  if (typeOf(node) === 'number') return unknown(node, reader, INERT);
  const sums = [node];
  for (
    let { left } = node;
    ts.isBinaryExpression(left) && left.operatorToken.kind === SyntaxKind.PlusToken;
    { left } = left
  )
    sums.unshift(left);
  const operands = [sums[0]?.left ?? node.left, ...sums.map(({ right }) => right)];
  const parts = operands.map((operand) => readPart(source(operand, frame), reader));
  const firstString = operands.findIndex((operand) => typeOf(operand) === 'string');
  if (firstString < 0) return { kind: 'concatenation', parts, node, opaque: 'sum' };
  const sum = sums[firstString - 2];
  if (sum === undefined) return { kind: 'concatenation', parts, node };
  const start: Text = { kind: 'concatenation', parts: parts.slice(0, firstString), node: sum, opaque: 'sum' };
  return { kind: 'concatenation', parts: [start, ...parts.slice(firstString)], node };
}

function readReference(from: Source, reader: Reader): Text {
  const node = from.node as ts.Expression;
  const values = follow(from, reader.search);
  if (reader.search.steps <= 0) return unknown(node, reader, PAST_LIMIT);
  if (values === undefined || values.length === 0) return unknown(node, reader, factsOfName(node));
  const options = values.map((value) => readValue(value, node, reader));
  const [only] = options;
  if (only && options.length === 1 && only.node === node) return only;
  const target: Text = only && options.length === 1 ? only : { kind: 'choice', options, node };
  const isTested =
    mayBeEmpty(target) &&
    literalsIn(target).includes('') &&
    conditionsAt(node).some(({ test, holds }) => holds && isSameValue(test, node));
  return {
    kind: 'reference',
    target: isTested ? present(target, true) : target,
    node,
    declaration: ts.isIdentifier(node) ? bindingOf(node)?.declaration : undefined,
  };
}

/** Puts what the value's type, or a test on the way to it, allows in place of what cannot be seen. */
function narrowed(text: Text, { node, frame }: Source, reader: Reader): Text {
  if (leavesOf(text).every((leaf) => leaf.kind === 'literal' || leaf.safety === 'inert' || leaf.safety === 'escaped'))
    return text;
  const expression = node as ts.Expression;
  const isHarmlessList = (list: ts.Expression) =>
    itemsOf(source(list, frame), reader.search).items.every((item) => {
      const isOpen = item.kind === 'unseen' && item.cause !== undefined;
      return isOpen || knownStrings(readValue(item, list, reader))?.every((each) => isPlainIn('none', each));
    });
  if (typeOf(expression) === 'number' || isValidated(expression, isHarmlessList)) return unknown(node, reader, INERT);
  return (isTypeScript(node) && readDeclared(declaredTypes(node), expression, reader)) || text;
}
