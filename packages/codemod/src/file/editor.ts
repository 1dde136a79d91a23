import { cached, contains, walk, wrapped } from '@debash/analysis';
import {
  type Change,
  type Code,
  everythingIn,
  type Expression,
  type Import,
  printExpression,
  printStatements,
  type PrintOptions,
  RUNTIME,
  type Statement,
  tierOf,
} from '@debash/translate';
import { ts } from 'ts-morph';
import { inOrder } from '../edits.ts';
import type { Edit, Rewrite } from '../rewrite.ts';
import type { File } from './file.ts';
import { helperName } from './imports/helpers.ts';
import { promisifiedName } from './imports/promisified.ts';
import type { Naming } from './imports/supply.ts';
import { indentableLinesIn, marginAt } from './lines.ts';

const sources = new WeakMap<Code, ts.Node>();

/** An expression of the file, to be written again as it stands. */
export function userCode(expression: ts.Expression): Expression {
  let node = wrapped(expression);
  while (ts.isParenthesizedExpression(node) && !isSequence(node.expression)) node = node.expression;
  const text = isSequence(node) ? `(${node.getText()})` : node.getText();
  const code: Expression = { kind: 'user', text, binding: bindingPowerOf(node) };
  const breaks = text.split('\n').length - 1;
  if (breaks > 0 && indentableLinesIn(node).length === breaks)
    code.margin = marginAt(node.getSourceFile().text, node.getStart());
  sources.set(code, node);
  return code;
}

/** The expression of the file that the code was made from. */
export function sourceNodeOf(code: Code): ts.Node | undefined {
  return sources.get(code);
}

function bindingPowerOf(node: ts.Expression): 'primary' | 'operation' | 'loose' {
  if (ts.isOptionalChain(node) || ts.isPrefixUnaryExpression(node)) return 'operation';
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment ? 'loose' : 'operation';
  }
  return ts.isLeftHandSideExpression(node) && !ts.isNumericLiteral(node) && !ts.isNewExpression(node)
    ? 'primary'
    : 'loose';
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
  private readonly namings = new Map<string, Naming>();
  private moved: { node: ts.Node; from: string; to: string } | undefined;

  /** Names are chosen so that they mean the right thing at `place`. */
  constructor(file: File, place: ts.Node) {
    this.file = file;
    this.place = place;
  }

  /** `margin` is that of the line that the code starts on, if this is not the line of the editor's place. */
  print(code: Expression | readonly Statement[], margin = this.marginAt(this.place.getStart())): string {
    const { names, style, typescript } = this.file;
    const nameOf: PrintOptions['nameOf'] = (of) =>
      of.kind === 'global' ? names.ofGlobal(of.name, this.place) : this.naming(of).text;
    const options = { style, typescript, margin, nameOf };
    const { text, imports } = 'kind' in code ? printExpression(code, options) : printStatements(code, options);
    for (const of of imports) {
      const { through, supplies } = this.naming(of);
      this.imports.push({ of, supplies });
      this.kept.push(...through);
    }
    this.kept.push(...everythingIn(code).flatMap((each) => sources.get(each) ?? []));
    return text;
  }

  /** The call at the editor's place is the one that new code takes over from. */
  private naming(wanted: Import): Naming {
    const { file, place } = this;
    return cached(this.namings, `${wanted.module} ${wanted.name} ${wanted.promisified}`, () => {
      const need = { place, model: ts.isCallExpression(place) ? place.expression : undefined };
      if (wanted.promisified) return promisifiedName(wanted, need, file);
      return (wanted.module === RUNTIME && helperName(wanted, place, file)) || file.modules.nameOf(wanted, need);
    });
  }

  /** The margin that the line at a position has once the edits are made. */
  marginAt(position: number): string {
    const { moved } = this;
    const margin = marginAt(this.file.text, position);
    const isMoved = moved && moved.node.getStart() <= position && position < moved.node.end;
    return isMoved && margin.startsWith(moved.from) ? moved.to + margin.slice(moved.from.length) : margin;
  }

  /** Takes note that an edit puts a node on a new line with this margin, so that its later lines follow. */
  moveTo(margin: string, node: ts.Node): void {
    this.moved = { node, from: marginAt(this.file.text, node.getStart()), to: margin };
  }

  private indentingEdits(): Edit[] {
    const { moved, edits, file } = this;
    if (!moved || moved.from === moved.to) return [];
    return indentableLinesIn(moved.node).flatMap((start) => {
      const margin = /[ \t]*/y;
      margin.lastIndex = start;
      const end = start + (margin.exec(file.text)?.[0].length ?? 0);
      const isRewritten = edits.some((edit) => edit.start < end && start <= edit.end);
      return isRewritten || /[\r\n]/.test(file.text.charAt(end)) ? [] : { start, end, text: this.marginAt(end) };
    });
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
      edits: inOrder([...this.indentingEdits(), ...this.edits]),
      imports,
      released,
      kept,
    };
  }
}
