import { contains, walk, wrapped } from '@debash/analysis';
import {
  type Change,
  type Code,
  everythingIn,
  type Expression,
  type Import,
  type Place,
  printExpression,
  printStatements,
  type PrintOptions,
  type Statement,
  tierOf,
  widthOf,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { inOrder } from '../edits.ts';
import type { Edit, Rewrite } from '../rewrite.ts';
import type { File } from './file.ts';
import { promisifiedName } from './imports/promisified.ts';
import type { Naming } from './imports/supply.ts';
import { lineEnd, lineStart, marginAt } from './lines.ts';

const sources = new WeakMap<Code, ts.Node>();

/** An expression of the file, to be written again as it stands. */
export function userCode(expression: ts.Expression): Expression {
  let node = wrapped(expression);
  while (ts.isParenthesizedExpression(node) && !isSequence(node.expression)) node = node.expression;
  const isPrimary =
    ts.isLeftHandSideExpression(node) &&
    !ts.isNumericLiteral(node) &&
    !ts.isOptionalChain(node) &&
    !ts.isNewExpression(node);
  const code: Expression = { kind: 'user', text: node.getText(), binding: isPrimary ? 'primary' : 'loose' };
  sources.set(code, node);
  return isSequence(node) ? { ...code, text: `(${code.text})` } : code;
}

function isSequence(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken;
}

export function identifiersIn(root: ts.Node): ts.Identifier[] {
  const found: ts.Identifier[] = [];
  walk(root, (node) => {
    const isKey = ts.isPropertyAssignment(node.parent ?? node) && (node.parent as ts.PropertyAssignment).name === node;
    if (ts.isIdentifier(node) && !isKey) found.push(node);
    return true;
  });
  return found;
}

/** Gathers the edits of one rewrite, with the imports that its code needs and the names that it lets go. */
export class Editor {
  readonly file: File;
  private readonly place: ts.Node;
  private readonly edits: Edit[] = [];
  private readonly imports: Rewrite['imports'] = [];
  private readonly dropped: ts.Node[] = [];
  private readonly kept: ts.Node[] = [];
  private newLine: { start: number; margin: string; lead: string } | undefined;

  /** Names are chosen so that they mean the right thing at `place`. */
  constructor(file: File, place: ts.Node) {
    this.file = file;
    this.place = place;
  }

  print(code: Expression | readonly Statement[], place?: Place): string {
    const { text, imports } = this.render(code, place);
    for (const of of imports) {
      const { through, supplies } = this.naming(of);
      this.imports.push({ of, supplies });
      this.kept.push(...through);
    }
    this.kept.push(...everythingIn(code).flatMap((each) => sources.get(each) ?? []));
    return text;
  }

  /** The place to lay the code out for, in the place of a node. None for short code in a line that is too long anyway. */
  placeFor(code: Expression, node: ts.Node): Place | undefined {
    const { text, style } = this.file;
    const place = this.placeOf(node.getStart(), node.end);
    const isOverlong = place.before + node.getWidth() + lineEnd(text, node.end) - node.end > style.width;
    const isShort = () => this.render(code, undefined).text.length <= Math.max(style.width / 2, node.getWidth());
    return isOverlong && !node.getText().includes('\n') && place.before > style.width / 2 && isShort()
      ? undefined
      : place;
  }

  /** Whether the code would take several lines in the place of a node. */
  isTall(code: Expression, node: ts.Node): boolean {
    return this.render(code, this.placeFor(code, node)).text.includes('\n');
  }

  /** The call at the editor's place is the one that new code takes over from. */
  private naming(wanted: Import): Naming {
    const { file, place } = this;
    const need = { place, model: ts.isCallExpression(place) ? place.expression : undefined };
    return wanted.promisified ? promisifiedName(wanted, need, file) : file.modules.nameOf(wanted, need);
  }

  /** Without a place, it goes on as few lines as it can. */
  private render(code: Expression | readonly Statement[], place: Place | undefined) {
    const { names, typescript } = this.file;
    const isInTemplate = ts.findAncestor(this.place, (node) =>
      ts.isStatement(node)
        ? 'quit'
        : ts.isTemplateSpan(node) &&
          node.parent.templateSpans.length + node.parent.head.text.length + node.literal.text.length > 1,
    );
    const style =
      place && !(isInTemplate && 'kind' in code) ? this.file.style : { ...this.file.style, width: Infinity };
    const nameOf: PrintOptions['nameOf'] = (of) =>
      of.kind === 'global' ? names.ofGlobal(of.name, this.place) : this.naming(of).text;
    const options = { style, typescript, nameOf, ...(place && { place }) };
    return 'kind' in code ? printExpression(code, options) : printStatements(code, options);
  }

  /** Where text that takes the place of a stretch of the file stands in its line. */
  placeOf(start: number, end: number): Place {
    const { text, style } = this.file;
    const rest = text.slice(end, lineEnd(text, end)).replace(/\s*\/\/.*/, '');
    const from = lineStart(text, start);
    const moved = this.newLine && this.newLine.start >= from && this.newLine.start <= start ? this.newLine : undefined;
    const before = moved ? moved.margin + moved.lead + text.slice(moved.start, start) : text.slice(from, start);
    return {
      margin: moved?.margin ?? marginAt(text, start),
      before: widthOf(before, style),
      after: Math.min(rest.length, style.width / 3),
    };
  }

  /** Takes note that an edit moves the rest of a line to a new one, which starts with `margin` and `lead`. */
  breakLineAt(start: number, margin: string, lead: string): void {
    this.newLine = { start, margin, lead };
  }

  replace(node: ts.Node, text: string): void {
    this.edit({ start: node.getStart(), end: node.end, text }, node);
  }

  insert(position: number, text: string): void {
    this.edit({ start: position, end: position, text });
  }

  /** `dropped` is the code that the edit takes away. */
  edit(edit: Edit, ...dropped: ts.Node[]): void {
    this.edits.push(edit);
    this.dropped.push(...dropped);
  }

  /** The comments that the edits take with them, as they are written. */
  lostComments(): string[] {
    const { text } = this.file;
    if (!this.edits.some(({ start, end }) => /\/[/*]/.test(text.slice(start, end)))) return [];
    const isLost = (position: number) =>
      this.edits.some(({ start, end }) => start <= position && position < end) &&
      !this.kept.some((node) => node.getStart() <= position && position < node.end);
    const lost = new Map<number, string>();
    const gather = (node: ts.Node): void => {
      if (!this.edits.some(({ start, end }) => start < node.end && node.pos < end)) return;
      const trivia = text.slice(node.pos, node.getStart());
      for (const { 0: comment, index } of trivia.matchAll(/\/\/.*|\/\*[^]*?\*\//g)) {
        if (isLost(node.pos + index)) lost.set(node.pos + index, comment);
      }
      node.getChildren().forEach(gather);
    };
    for (const parent of new Set(this.dropped.map((node) => node.parent))) gather(parent);
    return [...lost].sort(([left], [right]) => left - right).map(([, comment]) => comment);
  }

  finish(title: string, changes: readonly Change[]): Rewrite {
    const { imports, kept } = this;
    const released = this.dropped.flatMap(identifiersIn).filter((name) => !kept.some((node) => contains(node, name)));
    const texts = [...new Set(changes.map(({ text }) => text))];
    return {
      kind: 'rewrite',
      source: this.file.ast,
      tier: tierOf(changes),
      title,
      changes: texts,
      edits: inOrder(this.edits),
      imports,
      released,
      kept,
    };
  }
}
