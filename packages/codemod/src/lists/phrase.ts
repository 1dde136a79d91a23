import type { Binding, CallSite, FunctionNode } from '@debash/analysis';
import type { ts } from 'ts-morph';
import type { Segment } from '../values/lower.ts';

/** An expression that gives command text, taken apart into what can be made a list of words. */
export type Phrase = { node: ts.Expression } &
  /** `present`: it is one value, which a test has just found to be there, and of that type. */
  (
    | { kind: 'run'; segments: Segment[]; present?: 'string' | 'unknown' }
    | { kind: 'use'; carrier: Carrier }
    /** Side by side, as in a template. */
    | { kind: 'row'; parts: Phrase[] }
    /** The items of a list that is joined. `isSpaced`: by one space. `isFiltered`: the empty ones are dropped first. */
    | { kind: 'items'; parts: Phrase[]; isSpaced: boolean; isFiltered: boolean }
    /** With `keepsZero`, 0 passes the test too. */
    | { kind: 'choice'; test: ts.Expression; keepsZero?: boolean; yes: Phrase; no: Phrase }
    /** `list.map(callback)`. `isGlued`: it is joined with nothing in between. */
    | { kind: 'each'; list: ts.Expression; callback: ts.SignatureDeclaration; body: Phrase; isGlued: boolean }
    /** A list of data, each of whose items is quoted by a function. */
    | { kind: 'quoted'; list: ts.Expression; isEscaped: boolean }
    | { kind: 'trimmed'; inner: Phrase }
    /** `undefined` or `null`. */
    | { kind: 'absent' }
    | { kind: 'unreadable'; reason: string }
  );

/** Text and values with nothing else between them, which the shell's parser can read by itself. */
export type Run = Phrase & { kind: 'run' };
export type Use = Phrase & { kind: 'use' };

/** What holds command text on its way to a call: as one string, or as `parts` that are joined later. */
export type Carrier = { name: string; holds: 'text' | 'parts'; isFiltered: boolean } & (
  | { kind: 'variable'; binding: Binding; declaration: ts.VariableDeclaration }
  | { kind: 'parameter'; binding: Binding; declaration: ts.ParameterDeclaration; fn: FunctionNode }
  | { kind: 'result'; declaration: FunctionNode; fn: FunctionNode }
);

/** A place where a carrier gets a value. A `+=` or a `push` has the carrier's own use in its phrase. */
export interface Write {
  kind: 'write';
  carrier: Carrier;
  phrase: Phrase;
  /** The assigned or declared name, where there is one. */
  name: ts.Identifier | undefined;
  form:
    | { kind: 'value'; node: ts.Expression }
    | { kind: 'omitted' }
    | { kind: 'assignment'; node: ts.BinaryExpression }
    /** The arguments of `push` or `unshift`, or those that a rest parameter takes. */
    | { kind: 'elements'; elements: readonly ts.Expression[]; phrases: Phrase[] };
  /** The call that gives a parameter this value. */
  call: ts.CallExpression | undefined;
}

/** A call that hands the text to a shell. */
export interface Sink {
  kind: 'sink';
  site: CallSite;
  call: ts.CallExpression;
  phrase: Phrase;
}

/** A read that only shows the text to a person, or only asks whether there is any. */
export interface Glance {
  kind: 'shown' | 'tested';
  phrase: Phrase;
  use: Use;
}

/** Why a flow keeps its shell, and where. */
export interface Obstacle {
  node: ts.Node;
  reason: string;
}

export function childrenOf(phrase: Phrase): readonly Phrase[] {
  switch (phrase.kind) {
    case 'row':
    case 'items':
      return phrase.parts;
    case 'choice':
      return [phrase.yes, phrase.no];
    case 'each':
      return [phrase.body];
    case 'trimmed':
      return [phrase.inner];
    default:
      return [];
  }
}

export function phrasesIn(phrase: Phrase): Phrase[] {
  return [phrase, ...childrenOf(phrase).flatMap(phrasesIn)];
}

/** The parts that stand one after the other, however they are grouped. */
export function sequenceOf(phrase: Phrase): Phrase[] {
  const isGroup = phrase.kind === 'row' || phrase.kind === 'items' || phrase.kind === 'trimmed';
  return isGroup ? childrenOf(phrase).flatMap(sequenceOf) : [phrase];
}

/** Whether a write adds to what the carrier holds, and at which end. */
export function growthOf({ carrier, phrase, form }: Write): { method: 'push' | 'unshift'; own: Use } | undefined {
  if (form.kind !== 'assignment' && form.kind !== 'elements') return undefined;
  const isOwn = (part: Phrase): part is Use => part.kind === 'use' && part.carrier === carrier;
  const [own, ...others] = phrasesIn(phrase).filter(isOwn);
  const parts = sequenceOf(phrase);
  if (!own || others.length > 0 || (carrier.holds === 'parts' && form.kind === 'assignment')) return undefined;
  if (own === parts[0]) return { method: 'push', own };
  return own === parts.at(-1) ? { method: 'unshift', own } : undefined;
}
