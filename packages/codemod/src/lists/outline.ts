import { cached, conditionsAt, isSameValue } from '@debash/analysis';
import { isDeclined, type Outcome } from '@debash/translate';
import { ts } from 'ts-morph';
import type { Flow } from './flow.ts';
import { type Carrier, childrenOf, type Obstacle, type Phrase, type Run, type Use, type Write } from './phrase.ts';
import { type Scan, scanOf, type Words } from './run-words.ts';
import { writesReaching } from './writes.ts';

/** One text that a phrase may give, as far as its neighbours can tell. Without words, both flags mean "only spaces". */
interface Sample {
  words: Words;
  startsWithSpace: boolean;
  endsWithSpace: boolean;
  isAbsent?: true;
}

const EMPTY: Sample = { words: [], startsWithSpace: false, endsWithSpace: false };
const SPACE: Sample = { words: [], startsWithSpace: true, endsWithSpace: true };
const UNKNOWN: Sample = { ...EMPTY, words: [undefined] };
/** Past this many, commands with other programs count as one with an unknown program. */
const MOST_SAMPLES = 12;

/** Samples that differ in their spaces, their program or its first argument. */
class Samples {
  private readonly byKey = new Map<string, Sample>();

  constructor(samples: Iterable<Sample> = []) {
    this.add(samples);
  }

  get all(): Sample[] {
    return [...this.byKey.values()];
  }

  /** Says whether any was new. */
  add(samples: Iterable<Sample>): boolean {
    const { size } = this.byKey;
    for (const sample of samples) {
      const isOneTooMany = this.byKey.size >= MOST_SAMPLES && sample.words.length > 0 && !this.byKey.has(keyOf(sample));
      const kept = isOneTooMany ? { ...sample, words: UNKNOWN.words } : sample;
      cached(this.byKey, keyOf(kept), () => kept);
    }
    return this.byKey.size > size;
  }
}

function keyOf({ words, startsWithSpace, endsWithSpace, isAbsent }: Sample): string {
  return JSON.stringify([startsWithSpace, endsWithSpace, isAbsent, ...words.slice(0, 2)]);
}

/** What each phrase of a flow may be, and what may stand before it, on any path through the program. */
export class Outline {
  readonly obstacles = new Map<Phrase, Obstacle>();
  /** Where the text has other spaces than one between each two words. */
  readonly ragged = new Set<Phrase>();
  readonly scans = new Map<Run, Outcome<Scan>>();
  private readonly flow: Flow;
  private readonly samples = new Map<Phrase, Samples>();
  private readonly contexts = new Map<Phrase | Carrier, Samples>();
  private readonly reaching = new Map<Use, readonly Write[]>();
  private isGrowing = false;

  constructor(flow: Flow) {
    this.flow = flow;
    const writes = [...flow.writes.values()].flat();
    const phrases = [...writes, ...flow.sinks, ...flow.glances].map(({ phrase }) => phrase);
    this.settle(() => phrases.forEach((phrase) => this.evaluate(phrase)));
    this.settle(() => {
      for (const { phrase } of flow.sinks) this.place(phrase, [EMPTY]);
      for (const { phrase, carrier } of writes) this.place(phrase, this.contexts.get(carrier)?.all ?? []);
    });
  }

  samplesOf(phrase: Phrase): Sample[] {
    return this.samples.get(phrase)?.all ?? [];
  }

  /** The words that may come before it in a command. */
  before(subject: Phrase | Carrier): Words[] {
    return this.contexts.get(subject)?.all.map(({ words }) => words) ?? [];
  }

  /** Whether it always starts its command. */
  isFirst(subject: Phrase | Carrier): boolean {
    return this.before(subject).every((words) => words.length === 0);
  }

  /** Whether it never has a word. */
  isBlank(phrase: Phrase): boolean {
    return this.samplesOf(phrase).every(({ words }) => words.length === 0);
  }

  mayBeBlank(phrase: Phrase): boolean {
    return this.samplesOf(phrase).some(({ words }) => words.length === 0);
  }

  mayBeAbsent(phrase: Phrase): boolean {
    return this.samplesOf(phrase).some(({ isAbsent }) => isAbsent);
  }

  writesReaching(use: Use): readonly Write[] {
    return cached(this.reaching, use, () => writesReaching(use, this.flow.writes.get(use.carrier) ?? []));
  }

  private settle(round: () => void): void {
    do {
      this.isGrowing = false;
      round();
    } while (this.isGrowing);
  }

  private evaluate(phrase: Phrase): Sample[] {
    const known = cached(this.samples, phrase, () => new Samples());
    if (known.add(this.newSamplesOf(phrase))) this.isGrowing = true;
    return known.all;
  }

  private newSamplesOf(phrase: Phrase): Sample[] {
    switch (phrase.kind) {
      case 'run': {
        const scan = cached(this.scans, phrase, () => scanOf(phrase));
        return [isDeclined(scan) ? { ...SPACE, words: UNKNOWN.words } : scan];
      }
      case 'use':
        return this.heldAt(phrase);
      case 'row':
        return phrase.parts.reduce((start, part) => this.joined(start, this.present(part), phrase), [EMPTY]);
      case 'items':
        return this.listed(phrase);
      case 'choice':
        return [...this.evaluate(phrase.yes), ...this.evaluate(phrase.no)];
      case 'each': {
        const once = this.present(phrase.body);
        if (once.some(({ words }) => words.length === 0)) this.ragged.add(phrase);
        const between = phrase.isGlued ? once : this.joined(once, [SPACE], phrase);
        return [EMPTY, ...once, ...this.joined(between, once, phrase)];
      }
      case 'quoted':
        this.ragged.add(phrase);
        return [EMPTY, UNKNOWN];
      case 'trimmed':
        return this.present(phrase.inner).map(({ words }) => ({ ...EMPTY, words }));
      case 'absent':
        return [{ ...EMPTY, isAbsent: true }];
      case 'unreadable':
        return [{ ...SPACE, words: UNKNOWN.words }];
    }
  }

  private heldAt(use: Use): Sample[] {
    const held = this.writesReaching(use)
      .filter((write) => !isProvenUnread(write))
      .flatMap(({ phrase }) => this.samplesOf(phrase));
    const isFalsy = (sample: Sample) =>
      sample.isAbsent === true || (use.carrier.holds === 'text' && keyOf(sample) === keyOf(EMPTY));
    const isTested =
      held.some(isFalsy) && conditionsAt(use.node).some(({ test, holds }) => holds && isSameValue(test, use.node));
    return isTested ? held.filter((sample) => !isFalsy(sample)) : held;
  }

  /** In text, `undefined` would be a word. */
  private present(phrase: Phrase): Sample[] {
    const samples = this.evaluate(phrase);
    if (samples.some(({ isAbsent }) => isAbsent))
      this.obstacles.set(phrase, { node: phrase.node, reason: 'a piece of the command may be `undefined`' });
    return samples;
  }

  private listed(phrase: Phrase & { kind: 'items' }): Sample[] {
    if (!phrase.isSpaced) this.ragged.add(phrase);
    return phrase.parts.reduce(
      (start, part) => {
        const own = this.present(part);
        const leavesGap = !phrase.isFiltered && !isList(part) && own.some(({ words }) => words.length === 0);
        if (leavesGap || own.some((each) => each.startsWithSpace || each.endsWithSpace)) this.ragged.add(phrase);
        const all = start.flatMap((left) => own.map((right) => ({ ...EMPTY, words: [...left.words, ...right.words] })));
        return new Samples(all).all;
      },
      [EMPTY],
    );
  }

  private joined(starts: Sample[], ends: Sample[], whole: Phrase): Sample[] {
    const all = starts.flatMap((left) =>
      ends.map((right): Sample => {
        if (left.endsWithSpace && right.startsWithSpace) this.ragged.add(whole);
        if (left.words.length > 0 && right.words.length > 0 && !left.endsWithSpace && !right.startsWithSpace)
          this.obstacles.set(whole, { node: whole.node, reason: 'one word is put together from several pieces' });
        return {
          words: [...left.words, ...right.words],
          startsWithSpace: left.startsWithSpace || (left.words.length === 0 && right.startsWithSpace),
          endsWithSpace: right.endsWithSpace || (right.words.length === 0 && left.endsWithSpace),
        };
      }),
    );
    return new Samples(all).all;
  }

  private place(phrase: Phrase, before: Sample[]): void {
    const note = (subject: Phrase | Carrier) => {
      if (cached(this.contexts, subject, () => new Samples()).add(before)) this.isGrowing = true;
    };
    note(phrase);
    if (phrase.kind === 'use') note(phrase.carrier);
    const extended = (part: Phrase, starts: Sample[]) =>
      new Samples(
        starts.flatMap((start) =>
          this.samplesOf(part).map(({ words }) => ({ ...EMPTY, words: [...start.words, ...words] })),
        ),
      ).all;
    if (phrase.kind === 'each') return this.place(phrase.body, extended(phrase, before));
    let rest = before;
    for (const part of childrenOf(phrase)) {
      this.place(part, rest);
      if (phrase.kind !== 'choice') rest = extended(part, rest);
    }
  }
}

function isList(phrase: Phrase): boolean {
  if (phrase.kind === 'choice') return isList(phrase.yes) && isList(phrase.no);
  if (phrase.kind === 'items')
    return !ts.isCallExpression(phrase.node) || !/\bjoin$/.test(phrase.node.expression.getText());
  return phrase.kind === 'each' || (phrase.kind === 'use' && phrase.carrier.holds === 'parts');
}

/** TypeScript refuses to read a `let name: string` before it is set. */
function isProvenUnread({ carrier, form }: Write): boolean {
  return (
    form.kind === 'omitted' &&
    carrier.kind === 'variable' &&
    carrier.declaration.type?.kind === ts.SyntaxKind.StringKeyword
  );
}
