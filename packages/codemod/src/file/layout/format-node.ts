import { formatCode } from '@debash/translate';
import { ts } from 'ts-morph';
import type { File } from '../file.ts';
import { marginAt } from '../lines.ts';
import { ownEnd } from '../semicolons.ts';

/** What stands around a node while it is formatted on its own, each part on a line. */
interface Frame {
  open: string;
  close: string;
  /** It follows the node, and keeps a list from being joined into one line. */
  tail?: string;
}

const LOOP: Frame = { open: 'for (;;) {', close: '}' };
const GENERATOR: Frame = { open: 'async function* _() {', close: '}' };
const CLASS: Frame = { open: 'class _ {', close: '}' };
const OBJECT: Frame = { open: '_ = {', close: '}', tail: ', //' };
const ARGUMENTS: Frame = { open: '_(', close: ')', tail: ', //' };

const MASK = '$debash$mask';
const MASKED_BLOCK = /\{\r?\n[ \t]*\$debash\$mask;?\r?\n[ \t]*\}/;

/** The blocks in a node whose statements have lines of their own, leaving out those inside others. */
export function blocksIn(node: ts.Node): ts.Block[] {
  const { text } = node.getSourceFile();
  const blocks: ts.Block[] = [];
  const visit = (each: ts.Node): void => {
    const first = ts.isBlock(each) ? each.statements[0] : undefined;
    if (first && ts.isBlock(each) && text.slice(first.pos, first.getStart()).includes('\n')) blocks.push(each);
    else ts.forEachChild(each, visit);
  };
  visit(node);
  return blocks;
}

/** The stretches of a node's text before, between and after the blocks. */
export function piecesOf(node: ts.Node, blocks: readonly ts.Block[]): { start: number; end: number }[] {
  const starts = [node.getStart(), ...blocks.map(({ end }) => end)];
  return starts.map((start, at) => ({ start, end: blocks[at]?.getStart() ?? ownEnd(node) }));
}

export function canFormat(node: ts.Node): boolean {
  return frameFor(node) !== undefined;
}

/**
 * The node's pieces as Prettier lays them out at its depth. The blocks are kept from Prettier, and there is no answer
 * if one of them would have to move to another depth.
 */
export function formatPieces(
  node: ts.Node,
  blocks: readonly ts.Block[],
  { style, typescript }: File,
): string[] | undefined {
  const { text } = node.getSourceFile();
  const margin = marginAt(text, node.getStart());
  const depth = margin.length / style.indent.length;
  const inner = frameFor(node);
  if (!inner || margin !== style.indent.repeat(depth) || (depth === 0 && !ts.isStatement(node))) return undefined;

  const frames = Array.from({ length: depth }, (_, at) => (at === depth - 1 ? inner : LOOP));
  const masked = piecesOf(node, blocks)
    .map(({ start, end }) => text.slice(start, end))
    .join(`{\n${MASK};\n}`);
  const framed = [
    ...frames.map(({ open }) => open),
    masked + (inner.tail ?? ''),
    ...frames.map(({ close }) => close).reverse(),
  ];
  const lines = formatCode(framed.join('\n'), style, typescript)?.split(style.newline);
  if (!lines) return undefined;
  const body = lines.slice(depth, -depth - 1).join(style.newline);
  // A guard before the statement is not part of it, and is already there.
  const own = body.slice(margin.length).replace(inner.tail ? /,? \/\/$/ : /^;/, '');
  const pieces = own.split(MASKED_BLOCK);
  const closings = Array.from(own.matchAll(/\$debash\$mask;?\r?\n([ \t]*)/g), ([, closing]) => closing);
  const staysInPlace = blocks.every(({ end }, at) => closings[at] === marginAt(text, end - 1));
  const startsAlike = /^[([`]/.test(own) === /^[([`]/.test(masked) || style.semicolons;
  return body.startsWith(margin) && pieces.length === blocks.length + 1 && staysInPlace && startsAlike
    ? pieces
    : undefined;
}

function frameFor(node: ts.Node): Frame | undefined {
  const { parent } = node;
  if (ts.isStatement(node) && 'statements' in parent) return /\byield\b/.test(node.getText()) ? GENERATOR : LOOP;
  if (ts.isClassElement(node) && ts.isClassLike(parent)) return CLASS;
  if (ts.isObjectLiteralExpression(parent)) return OBJECT;
  const isArgument = ts.isCallOrNewExpression(parent) && parent.expression !== node && !ts.isTypeNode(node);
  return isArgument || ts.isArrayLiteralExpression(parent) ? ARGUMENTS : undefined;
}
