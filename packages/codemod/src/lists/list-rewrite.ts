import { cached, type CallSite, innermostSiteOf, memoize, shownPath } from '@debash/analysis';
import { decline, isDeclined, type Outcome } from '@debash/translate';
import type { ts } from 'ts-morph';
import type { File } from '../file/file.ts';
import { joinRewrites } from '../file/joint.ts';
import type { Neighbours, Rewrite } from '../rewrite.ts';
import { Carriers, isShared } from './carriers.ts';
import { stepsForDeclaration } from './declaration-steps.ts';
import { takeSteps } from './edit-book.ts';
import { type Flow, flowFrom } from './flow.ts';
import { Layouts } from './layout.ts';
import { ListCode } from './list-code.ts';
import { type Carrier, type Obstacle, phrasesIn } from './phrase.ts';
import { PhraseReader } from './phrase-reader.ts';
import { functionNameOf } from './signature.ts';
import { stepForSink } from './sink-steps.ts';
import { wordingOf } from './wording.ts';
import { type Plan, stepForGlance, stepsForWrite } from './write-steps.ts';

/** What can be done for a call whose command is built before it, or handed to it. */
export interface ListOffer {
  outcome: Outcome<Rewrite>;
  /** A function's parameter changes, and so do its callers. */
  isWrapper: boolean;
  /** It does nothing but move the words of one constant, which the direct rewrite does as well. */
  isTrivial: boolean;
  /** It has a constant that stays as it is if its text is written out instead. */
  hasShared: boolean;
}

const MOST_NAMED = 6;

/** All calls of one flow get the same offer, which is worked out once. */
const attempts = memoize((_: Neighbours) => {
  const carriers = new Carriers();
  return [false, true].map((keepsShared) => ({
    reader: new PhraseReader(carriers, keepsShared),
    offers: new Map<ts.Node, ListOffer | undefined>(),
  }));
});

/** Turns the pieces of a command into lists of words, from where they are written to the call that runs them. */
export function listOffer(given: CallSite, file: File): ListOffer | undefined {
  const site = innermostSiteOf(given);
  if (!site?.command) return undefined;
  let best: ListOffer | undefined;
  for (const { reader, offers } of attempts(file.context.neighbours)) {
    const offer = cached(offers, site.node, () => {
      const flow = flowFrom(site, reader);
      const made = offerFor(flow, file);
      for (const { call } of flow.sinks) offers.set(call, made);
      return made;
    });
    if (!best || (offer && rankOf(offer) >= rankOf(best))) best = offer;
    if (!best?.hasShared || rankOf(best) === 2) break;
  }
  return best;
}

function rankOf({ outcome }: ListOffer): number {
  return isDeclined(outcome) ? 0 : outcome.tier === 'unsafe' ? 1 : 2;
}

function offerFor(flow: Flow, home: File): ListOffer | undefined {
  const carriers = [...flow.writes.keys()];
  const phrases = [...flow.sinks, ...[...flow.writes.values()].flat()].map(({ phrase }) => phrase);
  const kinds = new Set(phrases.flatMap(phrasesIn).map(({ kind }) => kind));
  if (carriers.length === 0 && phrases.every(({ kind }) => kind === 'run')) return undefined;
  const isConstant = (carrier: Carrier) =>
    carrier.kind === 'variable' && carrier.holds === 'text' && flow.writes.get(carrier)?.length === 1;
  const isBuilt = kinds.has('each') || kinds.has('quoted') || flow.sinks.length > 1 || flow.glances.length > 0;
  return {
    outcome: rewriteOf(flow, home),
    isWrapper: carriers.some(({ kind }) => kind === 'parameter'),
    isTrivial: !isBuilt && carriers.every(isConstant),
    hasShared: carriers.some(isShared),
  };
}

function rewriteOf(flow: Flow, home: File): Outcome<Rewrite> {
  const carriers = [...flow.writes.keys()];
  const subject =
    carriers.find(({ kind }) => kind === 'parameter') ?? carriers.find(({ kind }) => kind === 'result') ?? carriers[0];
  const name = subject && `\`${subject.kind === 'variable' ? subject.name : functionNameOf(subject.fn)}\``;
  const wording = wordingOf(flow, home);
  const stops = [...flow.obstacles, ...wording.obstacles];
  if (stops.length > 0) return decline(reasonFor(name, stops));

  const layouts = new Layouts(wording, home);
  const plan: Plan = { ...wording, layouts, code: new ListCode(wording, layouts) };
  const { parts, obstacles } = takeSteps(
    [
      ...[...flow.writes.values()].flat().flatMap((write) => stepsForWrite(write, plan)),
      ...flow.glances.map((glance) => stepForGlance(glance, plan)),
      ...flow.sinks.map((sink) => stepForSink(sink, plan)),
      ...carriers.flatMap((carrier) => stepsForDeclaration(carrier, plan)),
    ],
    home,
  );
  if (obstacles.length > 0) return decline(reasonFor(name, obstacles));
  const anchor = (subject?.kind === 'variable' ? subject.declaration : subject?.fn) ?? flow.sinks[0]?.call ?? home.ast;
  return joinRewrites(anchor, titleOf(subject, name), parts, home);
}

function titleOf(subject: Carrier | undefined, name: string | undefined): string {
  if (subject?.kind === 'parameter') return `Pass ${name} a list of arguments, and start no shell`;
  if (subject?.kind === 'result') return `Have ${name} return a list of arguments, and start no shell`;
  return `Build ${name ?? 'the command'} as a list of arguments, and start no shell`;
}

/** Names each place that stands in the way, so that a person can clear them. */
function reasonFor(name: string | undefined, obstacles: readonly Obstacle[]): string {
  const byPlace = new Map<string, string>();
  for (const { node, reason } of obstacles) {
    const source = node.getSourceFile();
    const line = node === source ? '' : `:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
    cached(byPlace, shownPath(node) + line, () => reason);
  }
  const named = [...byPlace].slice(0, MOST_NAMED).map(([place, reason]) => `${place} (${reason})`);
  const more = byPlace.size > MOST_NAMED ? `, and ${byPlace.size - MOST_NAMED} more` : '';
  return `${name ?? 'the command'} cannot change to a list of arguments because of ${named.join(', ')}${more}`;
}
