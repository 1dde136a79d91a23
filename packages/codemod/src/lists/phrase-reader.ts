import {
  alternativesOf,
  bindingOf,
  externalName,
  isNothing,
  joinedTextOf,
  literalText,
  lookUp,
  methodCall,
  type Text,
  textOf,
  typeOf,
  unwrap,
  writesTo,
} from '@debash/analysis';
import { ts } from 'ts-morph';
import { identifiersIn } from '../file/editor.ts';
import { type Segment, segmentsOf } from '../values/lower.ts';
import { purityOf } from '../values/purity.ts';
import { type Carriers, isShared, mayBeBlank } from './carriers.ts';
import { type Carrier, type Phrase, phrasesIn } from './phrase.ts';
import {
  filteredBy,
  isConjunction,
  isEscaper,
  isQuoter,
  isSurelyList,
  mayBeMissing,
  type Operand,
  operandsOf,
  quoteAddedBy,
  soleResultOf,
} from './text-syntax.ts';

/** Spaces, and line breaks that the shell skips. */
const SEPARATOR = /^[ \t]([ \t]|\\\n)*$/;

/** Reads expressions as phrases. */
export class PhraseReader {
  readonly carriers: Carriers;
  private readonly keepsShared: boolean;

  /** With `keepsShared`, a constant that has other uses stays a string, and its text is written out where it is needed. */
  constructor(carriers: Carriers, keepsShared: boolean) {
    this.carriers = carriers;
    this.keepsShared = keepsShared;
  }

  text(expression: ts.Expression): Phrase {
    const node = unwrap(expression);
    return isNothing(node) ? { kind: 'absent', node } : this.row([node], node);
  }

  /** A list that is going to be joined with spaces. */
  list(expression: ts.Expression, isFiltered: boolean): Phrase {
    const node = unwrap(expression);
    const items = (parts: Phrase[]): Phrase => ({ kind: 'items', node, parts, isSpaced: true, isFiltered });
    if (isNothing(node)) return { kind: 'absent', node };
    if (!this.carriers.isParts(node)) return this.data(node, isFiltered);
    if (ts.isArrayLiteralExpression(node)) return items(node.elements.map((each) => this.item(each, isFiltered)));
    if (ts.isConditionalExpression(node)) {
      const [yes, no] = [this.list(node.whenTrue, isFiltered), this.list(node.whenFalse, isFiltered)];
      return { kind: 'choice', node, test: node.condition, yes, no };
    }
    const filtered = filteredBy(node);
    if (filtered) return items([this.list(filtered, true)]);
    const method = methodCall(node);
    if (method?.name === 'map') return this.mapped(method.call, false, isFiltered);
    if (method?.name === 'slice' && method.call.arguments.every((each) => literalText(each) === '0'))
      return method.call.arguments.length < 2
        ? items([this.list(method.receiver, isFiltered)])
        : this.data(node, isFiltered);
    if (method?.name === 'concat') {
      const added = method.call.arguments.map((each) =>
        this.carriers.isText(each) || ts.isStringLiteralLike(each)
          ? this.item(each, isFiltered)
          : this.concatenated(each, isFiltered),
      );
      return items([this.list(method.receiver, isFiltered), ...added]);
    }
    const carrier = this.carriers.partsIn(node);
    if (!carrier || (this.keepsShared && this.isFixed(carrier))) return this.data(node, isFiltered);
    return carrier.isFiltered === isFiltered
      ? { kind: 'use', node, carrier }
      : unreadable(node, `the empty items of \`${carrier.name}\` are dropped in one place and not in another`);
  }

  /** One element of a list that is going to be joined. */
  item(element: ts.Expression, isFiltered: boolean): Phrase {
    if (ts.isSpreadElement(element)) return this.list(element.expression, isFiltered);
    const node = unwrap(element);
    const nothing: Phrase = { kind: 'run', node, segments: [] };
    if (isNothing(node) || ts.isOmittedExpression(node)) return nothing;
    if (ts.isConditionalExpression(node)) {
      const isPlain = [node.whenTrue, node.whenFalse].every((each) => literalText(each) && !this.carriers.isText(each));
      const [yes, no] = [this.item(node.whenTrue, isFiltered), this.item(node.whenFalse, isFiltered)];
      return isPlain ? this.text(node) : { kind: 'choice', node, test: node.condition, yes, no };
    }
    if (isConjunction(node)) {
      if (!isFiltered) return unreadable(node, 'a failed `&&` would put `false` into the command');
      return { kind: 'choice', node, test: node.left, yes: this.item(node.right, true), no: nothing };
    }
    if (node.kind === ts.SyntaxKind.FalseKeyword && isFiltered) return nothing;
    const phrase = this.text(node);
    const isValue = phrase.kind === 'run' && phrase.segments.length === 1 && typeof phrase.segments[0] !== 'string';
    if (!isValue || !(isFiltered || mayBeLeftOut(node))) return phrase;
    if (purityOf(node) === 'impure')
      return unreadable(node, 'an item that may be left out comes from a call; put it in a constant first');
    const present = isStringOrMissing(node) ? 'string' : 'unknown';
    const keepsZero = !isFiltered && present !== 'string';
    return { kind: 'choice', node, test: node, keepsZero, yes: { ...phrase, present }, no: nothing };
  }

  /** `concat` takes an item or a list. */
  private concatenated(node: ts.Expression, isFiltered: boolean): Phrase {
    return this.carriers.isParts(node) || isSurelyList(node)
      ? this.list(node, isFiltered)
      : unreadable(node, `\`concat\` is given what may be one item or a list`);
  }

  private data(node: ts.Expression, isFiltered: boolean): Phrase {
    if (isFiltered) return unreadable(node, 'a list that cannot be seen is filtered together with the command');
    return { kind: 'run', node, segments: [joinedTextOf(node)] };
  }

  private mapped(call: ts.CallExpression, isGlued: boolean, isFiltered: boolean): Phrase {
    const list = methodCall(call)?.receiver ?? call;
    const [callback, ...others] = call.arguments;
    const result = callback && soleResultOf(callback);
    if (!callback || others.length > 0) return unreadable(call, 'its `map` cannot be followed');
    if (result && ts.isArrowFunction(callback))
      return { kind: 'each', node: call, list, callback, body: this.item(result, isFiltered), isGlued };
    if (!isGlued && isQuoter(callback)) return { kind: 'quoted', node: call, list, isEscaped: isEscaper(callback) };
    return unreadable(call, 'its items are made by a function that is not an arrow function');
  }

  private joined(call: ts.CallExpression, list: ts.Expression): Phrase {
    const separator = literalText(call.arguments[0]) ?? ',';
    const inner = unwrap(list);
    if (separator === '' && ts.isCallExpression(inner)) return this.mapped(inner, true, false);
    if (!SEPARATOR.test(separator))
      return unreadable(call, `its parts are joined with \`${separator.trim() || '\\n'}\``);
    return {
      kind: 'items',
      node: call,
      parts: [this.list(list, false)],
      isSpaced: separator === ' ',
      isFiltered: false,
    };
  }

  private row(operands: Operand[], node: ts.Expression): Phrase {
    const pending = operands.flatMap((operand) => this.flattened(operand)).reverse();
    const parts: Phrase[] = [];
    let segments: Segment[] = [];
    const endRun = () => {
      if (segments.length > 0) parts.push({ kind: 'run', node, segments });
      segments = [];
    };
    for (let operand = pending.pop(); operand !== undefined; operand = pending.pop()) {
      if (typeof operand === 'string') {
        segments.push(operand);
        continue;
      }
      const isApart = endsWord(segments.at(-1), /\s$/) && endsWord(pending.at(-1), /^\s/);
      const part = isQuoteOpen(segments) ? undefined : this.part(operand, isApart);
      if (part === undefined) segments.push(...segmentsOf(textOf(operand)));
      else if (Array.isArray(part)) pending.push(...part.flatMap((each) => this.flattened(each)).reverse());
      else {
        endRun();
        parts.push(part);
      }
    }
    endRun();
    const [only, ...others] = parts;
    if (!only) return { kind: 'run', node, segments: [] };
    return others.length === 0 ? only : { kind: 'row', node, parts };
  }

  private flattened(operand: Operand): Operand[] {
    if (typeof operand === 'string') return operand === '' ? [] : [operand];
    const node = unwrap(operand);
    return operandsOf(node, this.carriers.isText)?.flatMap((each) => this.flattened(each)) ?? [node];
  }

  /** What an unquoted expression is in a row: a phrase, operands to be read in its place, or else a value. */
  private part(node: ts.Expression, isApart: boolean): Phrase | Operand[] | undefined {
    const { carriers } = this;
    if (ts.isConditionalExpression(node)) {
      if (!carriers.isText(node) && !(isApart && mayBeBlank(node))) return undefined;
      const [yes, no] = [this.text(node.whenTrue), this.text(node.whenFalse)];
      return { kind: 'choice', node, test: node.condition, yes, no };
    }
    const method = methodCall(node);
    if (method?.name === 'trim' && carriers.isText(node)) return this.trimmed(node, method.receiver);
    if (method?.name === 'join' && carriers.isText(node)) return this.joined(method.call, method.receiver);
    if (ts.isCallExpression(node) && node.arguments[0] && node.arguments.length === 1) {
      const [argument] = node.arguments;
      if (externalName(node.expression) === '@debash/runtime.shellJoin')
        return { kind: 'quoted', node, list: argument, isEscaped: true };
      const quote =
        ts.isSpreadElement(argument) || ts.isStringLiteralLike(argument) ? undefined : quoteAddedBy(node.expression);
      if (quote && !operandsOf(unwrap(argument), carriers.isText)) return [quote, argument, quote];
    }
    const carrier = carriers.textIn(node, isApart);
    if (!carrier) return undefined;
    // One that is merely empty at times can stay a value.
    if (this.keepsShared && isShared(carrier) && !carriers.isText(node)) return undefined;
    if (!this.keepsShared || !this.isFixed(carrier)) return { kind: 'use', node, carrier };
    const value = carrier.kind === 'variable' ? carrier.declaration.initializer : undefined;
    if (value && isSameAt(node, value) && this.standsAlone(value)) return [value];
    return { kind: 'use', node, carrier };
  }

  private trimmed(node: ts.Expression, receiver: ts.Expression): Phrase {
    const operands = this.flattened(receiver).map((operand, at, { length }) => {
      if (typeof operand !== 'string') return operand;
      const start = at === 0 ? operand.trimStart() : operand;
      return at === length - 1 ? start.trimEnd() : start;
    });
    return { kind: 'trimmed', node, inner: this.row(operands, node) };
  }

  /** A constant that stays a string must not be made of anything that becomes a list. */
  private standsAlone(value: ts.Expression): boolean {
    return !phrasesIn(this.text(value)).some(({ kind }) => kind === 'use');
  }

  private isFixed(carrier: Carrier): boolean {
    return carrier.kind === 'variable' && isShared(carrier) && writesTo(carrier.binding).length === 0;
  }
}

function unreadable(node: ts.Expression, reason: string): Phrase {
  return { kind: 'unreadable', node, reason };
}

function endsWord(neighbour: Segment | Operand | undefined, space: RegExp): boolean {
  return neighbour === undefined || (typeof neighbour === 'string' && space.test(neighbour));
}

function isQuoteOpen(segments: readonly Segment[]): boolean {
  const text = segments.map((segment) => (typeof segment === 'string' ? segment : '_')).join('');
  return /['"`\\]/.test(text.replace(/\\[^]|'[^']*'|"(\\[^]|[^"\\])*"/g, ''));
}

/** `join` makes nothing of `undefined`, so an optional value leaves no word behind. */
function mayBeLeftOut(node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(node) ? bindingOf(node)?.declaration : undefined;
  const isOptional =
    declaration !== undefined && ts.isParameter(declaration) && declaration.questionToken !== undefined;

  return isOptional || ts.isOptionalChain(node) || mayBeMissing(textOf(node));
}

function isStringOrMissing(node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(node) ? bindingOf(node)?.declaration : undefined;
  const isTyped =
    declaration !== undefined && ts.isParameter(declaration) && declaration.type?.kind === ts.SyntaxKind.StringKeyword;
  const isText = (each: Text) =>
    each.kind === 'literal'
      ? each.nullish === true || ts.isStringLiteralLike(each.node)
      : typeOf(each.node as ts.Expression) === 'string';
  return isTyped || alternativesOf(textOf(node)).every(isText);
}

/** Whether the expression would give the same if it were written at `place`. */
function isSameAt(place: ts.Node, value: ts.Expression): boolean {
  return (
    purityOf(value) === 'stable' &&
    value.getSourceFile() === place.getSourceFile() &&
    identifiersIn(value).every((name) => lookUp(name.text, place) === bindingOf(name))
  );
}
