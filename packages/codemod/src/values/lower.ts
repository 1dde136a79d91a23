import {
  type CallSite,
  isPlainIn,
  knownStrings,
  literalsIn,
  parseRecent,
  type Text,
  unknownsIn,
} from '@debash/analysis';
import { type CommandSource, HOLE, type HolePlace, holesOf, type Script } from '@debash/shell';
import { decline, type Outcome } from '@debash/translate';
import { withInnerScripts } from '../quote/inner-shell.ts';
import { isOnlyWords, isSplitAt, labelOf } from './judge.ts';
import { type Constant, constantOf } from './inline.ts';

/** A command as one text with holes, each of which is an expression that can be written at the call. */
export interface Lowered {
  kind: 'lowered';
  script: Script;
  source: CommandSource;
  values: { text: Text; place: HolePlace }[];
  /** The constants whose text went into it. */
  constants: Constant[];
}

export type Segment = string | Text;

export function lower({ command }: CallSite): Outcome<Lowered> {
  if (!command) return decline('it starts no shell');
  const constants: Constant[] = [];
  const open = (text: Text): Segment[] | undefined => {
    const constant = constantOf(text);
    if (constant) constants.push(constant);
    return constant && segmentsOf(constant.target);
  };
  let segments = segmentsOf(command);
  for (;;) {
    const { source, texts } = sourceOf(segments);
    const parsed = parseRecent(source);
    const places = parsed.kind === 'parsed' ? holesOf(parsed.script) : new Map<number, HolePlace>();
    const closed = texts.find((text, at) => constantOf(text) && mustOpen(text, places.get(at)));
    if (closed) segments = segments.flatMap((segment) => (segment === closed ? (open(closed) ?? []) : [segment]));
    else if (parsed.kind !== 'parsed')
      return decline(`the command ${parsed.kind === 'invalid' ? 'is not valid' : 'cannot be read'}: ${parsed.reason}`);
    else {
      const values = texts.flatMap((text, at) => ({ text, place: places.get(at) }));
      const lost = values.find(({ place }) => place === undefined);
      if (lost) return decline(`\`${labelOf(lost.text)}\` stands in a shell comment`);
      const whole =
        source.text.trim() === HOLE && texts[0] && literalsIn(texts[0]).some((text) => text.includes(' '))
          ? texts[0]
          : undefined;
      if (whole)
        return decline(`\`${labelOf(whole)}\` is built in steps or in another place; build an argument list there`);
      const placed = values as Lowered['values'];
      return withInnerScripts<Lowered>({ kind: 'lowered', script: parsed.script, source, values: placed, constants });
    }
  }
}

/** The text that is written on the spot, and the values in it. */
export function segmentsOf(text: Text): Segment[] {
  if (text.kind === 'literal' && !text.nullish) return [text.text];
  if (text.kind !== 'concatenation') return [text];
  const segments = text.parts.flatMap(segmentsOf);
  // Around a whole command, white space means nothing to the shell.
  const last = segments.at(-1);
  const isIdleTrim =
    text.opaque === 'trim' &&
    typeof last === 'string' &&
    /[^\s\\]\s*$|^\s*\n\s*$/.test(last) &&
    typeof segments[0] === 'string';
  if (isIdleTrim) return trimmed(segments, /\.trim\(/.test(text.node.getText().slice(-8)));
  return text.opaque ? [text] : segments;
}

function trimmed(segments: Segment[], alsoStart: boolean): Segment[] {
  return segments.map((segment, at) => {
    const start = typeof segment === 'string' && at === 0 && alsoStart ? segment.trimStart() : segment;
    return typeof start === 'string' && at === segments.length - 1 ? start.trimEnd() : start;
  });
}

export function sourceOf(segments: readonly Segment[]): { source: CommandSource; texts: Text[] } {
  let text = '';
  const holes: number[] = [];
  const texts: Text[] = [];
  const written = segments.filter((segment) => segment !== '');
  for (const [at, segment] of written.entries()) {
    if (typeof segment === 'string') text += segment;
    else {
      const { before, after } = spacesOf(segment, text, written.slice(at + 1));
      holes.push(text.length + before.length);
      texts.push(segment);
      text += before + HOLE + after;
    }
  }
  return { source: { text, holes }, texts };
}

/** Words that bring their own space are a word apart, so long as the text around them stays apart when there are none. */
function spacesOf(value: Text, before: string, rest: readonly Segment[]): { before: string; after: string } {
  const leads = (text: Text) => edgesOf(text)?.every(({ first }) => /^([ \t]|$)/.test(first)) === true;
  const edges = isQuoteOpen(before) ? undefined : edgesOf(value);
  if (!edges?.some(({ first, last }) => /^[ \t]/.test(first) || /[ \t]$/.test(last))) return { before: '', after: '' };
  const next = rest.find((segment) => typeof segment === 'string' || !leads(segment));
  const endsWord = next === undefined || (typeof next === 'string' && /^[\s;&|)]/.test(next));
  const startsWord = /(^|[^\\][\s;&|(])$/.test(before);
  return {
    before: endsWord && !startsWord && leads(value) ? ' ' : '',
    after:
      (startsWord && edges.every(({ last }) => /([ \t]|^)$/.test(last))) || (endsWord && next !== rest[0]) ? ' ' : '',
  };
}

function isQuoteOpen(text: string): boolean {
  return text.includes('<<') || /['"`\\]/.test(text.replace(/\\[^]|'[^']*'|"(\\[^]|[^"\\])*"/g, ''));
}

/** How each alternative starts and ends, where that is known. */
function edgesOf(text: Text): { first: string; last: string }[] | undefined {
  const known = knownStrings(text);
  if (known) return known.map((each) => ({ first: each, last: each }));
  if (text.kind === 'reference') return edgesOf(text.target);
  if (text.kind === 'choice') {
    const options = text.options.map(edgesOf);
    return options.every((option) => option !== undefined) ? options.flat() : undefined;
  }
  const segments = segmentsOf(text).filter((segment) => segment !== '');
  const textOf = (segment: Segment | undefined) => (typeof segment === 'string' ? segment : HOLE);
  return [{ first: textOf(segments[0]), last: textOf(segments.at(-1)) }];
}

/** A constant keeps its name where it is data, or words that several commands share. */
function mustOpen(text: Text, place: HolePlace | undefined): boolean {
  const literals = literalsIn(text);
  const constant = constantOf(text);
  const isWhole = place?.role === 'name' && place.word.parts.length === 1;
  if (literals.every((each) => isPlainIn(place?.part.quoting ?? 'none', each))) {
    return isWhole && constant?.isSole === true && constant.target.kind === 'literal';
  }
  const isShared =
    place !== undefined &&
    isSplitAt(place) &&
    place.role === 'argument' &&
    literals.every(isOnlyWords) &&
    unknownsIn(text).length === 0;
  return !isShared || constant?.isSole === true;
}
