import { contains, dottedName, mutationsOf } from '@debash/analysis';
import { type Argument, build, type Expression, listOf, looseOf } from '@debash/translate';
import { ts } from 'ts-morph';
import { sourceNodeOf, userCode } from '../file/editor.ts';
import { isDoneBefore, type Layouts, named, namedWord } from './layout.ts';
import { type Carrier, childrenOf, growthOf, type Phrase, type Use, type Write } from './phrase.ts';

import { listPassedBy, type Wording } from './wording.ts';

/** Writes the phrases of a flow as lists of words. */
export class ListCode {
  private readonly wording: Wording;
  private readonly layouts: Layouts;
  /** The use that each list's name or call stands for. */
  private readonly uses = new WeakMap<Expression, Use>();

  constructor(wording: Wording, layouts: Layouts) {
    this.wording = wording;
    this.layouts = layouts;
  }

  /** `print` gives the text of code that goes into a callback of the user's. */
  wordsOf(phrase: Phrase, print: (code: Expression) => string): Argument[] {
    switch (phrase.kind) {
      case 'run':
        return this.wording.args.get(phrase) ?? [];
      case 'use':
        return this.held(phrase, print);
      case 'choice':
        return this.chosen(phrase, print);
      case 'each':
        return [list(this.mapped(phrase, print))];
      case 'quoted':
        return [list(userCode(phrase.list))];
      default:
        return childrenOf(phrase).flatMap((part) => this.wordsOf(part, print));
    }
  }

  /** The use whose list these words are, whole and unchanged. */
  soleUseOf(words: readonly Argument[]): Use | undefined {
    const [only] = words;
    return words.length === 1 && only?.kind === 'list' ? this.uses.get(only.code) : undefined;
  }

  /** The words as one list for a carrier. Text cannot change and a list can, so some need a copy. */
  listFor(carrier: Carrier, words: readonly Argument[]): Expression {
    const code = listOf(words);
    return this.isSafeIn(carrier, code) ? code : build.array([build.spread(code)]);
  }

  private isSafeIn(target: Carrier, code: Expression): boolean {
    if (code.kind === 'conditional') return this.isSafeIn(target, code.yes) && this.isSafeIn(target, code.no);
    if (code.kind !== 'user') return true;
    const use = this.uses.get(code);
    if (use?.carrier.kind === 'result') return true;
    const node = sourceNodeOf(code) as ts.Expression | undefined;
    const writes = use ? (this.wording.flow.writes.get(use.carrier) ?? []) : [];
    const mayGrowLater = use
      ? writes.some((write) => write.name && growthOf(write) && !isDoneBefore(write.name, use.node))
      : node !== undefined && mutationsOf(dottedName(node), node.getSourceFile()).some(({ pos }) => pos > node.pos);
    if (target.kind !== 'result') return !mayGrowLater && !this.layouts.grows(target);
    // What a function returns is the caller's own to add to.
    const isLocal = use?.carrier.kind === 'variable' && contains(target.fn, use.carrier.declaration);
    const isFresh = ({ phrase }: Write) => listOf(this.wordsOf(phrase, () => '')).kind !== 'user';
    return isLocal && ((use.carrier.holds === 'text' && this.layouts.grows(use.carrier)) || writes.every(isFresh));
  }

  private held(use: Use, print: (code: Expression) => string): Argument[] {
    const layout = this.layouts.of(use.carrier);
    if (layout.kind === 'alias') return this.wordsOf(layout.phrase, print);
    const code = use.carrier.kind === 'result' ? userCode(use.node) : named(layout.name);
    if (layout.kind === 'word') return [{ kind: 'value', parts: [{ code, type: 'string' }] }];
    this.uses.set(code, use);
    if (layout.kind === 'pair') return [namedWord(layout.program), list(code)];
    const program = layout.kind === 'arguments' ? this.layouts.programAt(use) : undefined;
    return program ? [program.word, list(code)] : [list(code)];
  }

  private chosen(phrase: Phrase & { kind: 'choice' }, print: (code: Expression) => string): Argument[] {
    const given = userCode(phrase.test);
    const test = phrase.keepsZero ? build.binary(given, '||', build.binary(given, '===', 0)) : given;
    const program = this.wording.outline.isFirst(phrase) ? this.layouts.programOf(phrase) : undefined;
    const [yes = [], no = []] = [phrase.yes, phrase.no].map((branch) =>
      this.wordsOf(branch, print).slice(program ? 1 : 0),
    );
    const start = program ? [program.word] : [];
    const [one, other] = [yes, no].map(([word, ...rest]) =>
      word?.kind === 'list' || rest.length > 0 ? undefined : word,
    );
    if (one && other) {
      const code = build.conditional(test, looseOf(one), looseOf(other));
      return [...start, { kind: 'value', parts: [{ code, type: 'string' }] }];
    }
    const branch = (from: Phrase, words: Argument[]) => (from.kind === 'absent' ? userCode(from.node) : listOf(words));
    return [...start, list(build.conditional(test, branch(phrase.yes, yes), branch(phrase.no, no)))];
  }

  private mapped(phrase: Phrase & { kind: 'each' }, print: (code: Expression) => string): Expression {
    const { list: source, callback, body } = phrase;
    const words = this.wordsOf(body, print);
    const [first] = words;
    const word = words.length === 1 && first?.kind !== 'list' ? first : undefined;
    const result = word ? looseOf(word) : listOf(words);
    if (listPassedBy(phrase, this.wording)) return userCode(source);
    const arrow = callback as ts.ArrowFunction;
    const head = arrow
      .getSourceFile()
      .text.slice(arrow.getStart(), arrow.type ? arrow.type.pos - 1 : arrow.equalsGreaterThanToken.pos);
    return build.method(userCode(source), word ? 'map' : 'flatMap', named(`${head} => ${print(result)}`));
  }
}

function list(code: Expression): Argument {
  return { kind: 'list', code, source: 'split', prefix: '' };
}
