import { bindingOf, cached, type CallSite, innermostSiteOf, memoize } from '@debash/analysis';
import { decline, isDeclined, type Outcome } from '@debash/translate';
import type { ts } from 'ts-morph';
import type { File } from '../file/file.ts';
import { joinRewrites } from '../file/joint.ts';
import type { Neighbours, Rewrite } from '../rewrite.ts';
import { Carriers, isShared } from './carriers.ts';
import { stepsForDeclaration } from './declaration-steps.ts';
import { type Step, takeSteps } from './edit-book.ts';
import { type Flow, flowFrom } from './flow.ts';
import { Layouts } from './layout.ts';
import { ListCode } from './list-code.ts';
import { accountOf, reasonFor } from './obstacles.ts';
import { type Carrier, type Obstacle, phrasesIn } from './phrase.ts';
import { PhraseReader } from './phrase-reader.ts';
import { functionNameOf } from './signature.ts';
import { stepForSink } from './sink-steps.ts';
import { type Wording, wordingOf } from './wording.ts';
import { type Plan, stepForGlance, stepsForWrite } from './write-steps.ts';

/** What can be done for a call whose command is built before it, or handed to it. */
interface ListOffer {
  outcome: Outcome<Rewrite>;
  /** For a wrapper that `--fix` leaves as it is: every place that stands in the way. */
  account: string | undefined;
  /** It does nothing but move the words of one constant, which the direct rewrite does as well. */
  isTrivial: boolean;
  /** It has a constant that stays as it is if its text is written out instead. */
  hasShared: boolean;
}

interface Attempt {
  reader: PhraseReader;
  offers: Map<ts.Node, ListOffer | undefined>;
}

/** All calls of one flow get the same offer, which is worked out once. */
const attempts = memoize<Neighbours, Attempt[]>(() => {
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
    ...judged(flow, home),
    isTrivial: !isBuilt && carriers.every(isConstant),
    hasShared: carriers.some(isShared),
  };
}

function judged(flow: Flow, home: File): Pick<ListOffer, 'outcome' | 'account'> {
  const carriers = [...flow.writes.keys()];
  const subject = SUBJECTS.flatMap((wanted) => carriers.find(({ kind }) => kind === wanted) ?? [])[0];
  const name = subject
    ? `\`${subject.kind === 'variable' ? subject.name : functionNameOf(subject.fn)}\``
    : 'the command';
  const anchor = (subject?.kind === 'variable' ? subject.declaration : subject?.fn) ?? flow.sinks[0]?.call ?? home.ast;
  const account = (obstacles: readonly Obstacle[]) =>
    subject?.kind === 'parameter' && obstacles.length > 0 ? accountOf(name, anchor, obstacles) : undefined;

  const wording = wordingOf(flow, home);
  const stops = [...flow.obstacles, ...wording.obstacles];
  const { parts, obstacles, guesses } =
    stops.length > 0 ? { parts: [], obstacles: stops, guesses: [] } : takeSteps(stepsFor(wording, home), home);
  if (obstacles.length > 0) return { outcome: decline(reasonFor(name, obstacles)), account: account(obstacles) };
  // A carrier's uses are written anew under its name, so none of them is let go.
  const bindings = new Set(carriers.map((carrier) => (carrier.kind === 'result' ? undefined : carrier.binding)));
  const members = parts.map((part) => ({
    ...part,
    released: part.released.filter((each) => !bindings.has(bindingOf(each))),
  }));
  const outcome = joinRewrites(anchor, titleOf(subject, name), members, home);
  return { outcome, account: account(isDeclined(outcome) ? [{ node: anchor, reason: outcome.reason }] : guesses) };
}

/** What a rewrite is named after: a wrapper rather than a function that builds, and that rather than a variable. */
const SUBJECTS = ['parameter', 'result', 'variable'];

function stepsFor(wording: Wording, home: File): Step[] {
  const { writes, glances, sinks } = wording.flow;
  const layouts = new Layouts(wording, home);
  const plan: Plan = { ...wording, layouts, code: new ListCode(wording, layouts) };
  return [
    ...[...writes.values()].flat().flatMap((write) => stepsForWrite(write, plan)),
    ...glances.map((glance) => stepForGlance(glance, plan)),
    ...sinks.map((sink) => stepForSink(sink, plan)),
    ...[...writes.keys()].flatMap((carrier) => stepsForDeclaration(carrier, plan)),
  ];
}

function titleOf(subject: Carrier | undefined, name: string): string {
  if (subject?.kind === 'parameter') return `Pass ${name} a list of arguments, and start no shell`;
  if (subject?.kind === 'result') return `Have ${name} return a list of arguments, and start no shell`;
  return `Build ${name} as a list of arguments, and start no shell`;
}
