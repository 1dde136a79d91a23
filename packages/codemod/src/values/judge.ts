import {
  childrenOf,
  evidenceOf,
  isPlainIn,
  literalsIn,
  mayBeEmpty,
  nameOf,
  namesProgram,
  type Text,
  type Unknown,
  unknownsIn,
  type Words,
} from '@debash/analysis';
import type { HolePlace } from '@debash/shell';
import { type Change, decline, type Outcome } from '@debash/translate';
import { isGluedWithin, placeSaysOne } from './place-signs.ts';

/** How the shell reads a value: as one word, as one or none, as words split at spaces, or as a list's items. */
export interface Verdict {
  kind: 'word' | 'optional' | 'split' | 'items';
  changes: Change[];
}

export function labelOf(text: Text): string {
  const written = text.node.getText().replace(/\s+/g, ' ');
  return written.length > 40 ? `${written.slice(0, 39)}…` : written;
}

/** Whether the text is no more than words and the spaces between them. */
export function isOnlyWords(text: string): boolean {
  return text.split(/[ \t]+/).every((word) => isPlainIn('none', word));
}

/** Unquoted outside an assignment, a value is split into words and matched against files. */
export function isSplitAt({ part, role }: HolePlace): boolean {
  return part.quoting === 'none' && role !== 'assignment' && role !== 'input';
}

/** Decides, by the evidence, what a value means where it stands. Where it comes from outranks what it is called. */
export function judge(value: Text, place: HolePlace): Outcome<Verdict> {
  const label = `\`${labelOf(value)}\``;
  const { quoting, escaped } = place.part;
  if (escaped) return decline(`a \`\\\` or \`$\` stands right before ${label}`);
  if (unknownsIn(value).some(({ safety }) => safety === 'elsewhere'))
    return decline(`${label} is a piece of shell that the callers supply`);
  const { widely, best } = evidenceOf(value);
  const unknowns = [value, widely].flatMap(unknownsIn);
  if (unknowns.some(({ safety }) => safety === 'escaped' || safety === 'sanitised')) {
    return decline(`${label} is already escaped in its own way, which only a shell undoes; pass the plain value`);
  }
  const special = [value, widely].flatMap(literalsIn).filter((text) => !isPlainIn(quoting, text));
  const syntax = special.find((text) => !isSplitAt(place) || !isOnlyWords(text));
  if (syntax !== undefined)
    return decline(`${label} holds text that the shell interprets: \`${syntax.trim().slice(0, 30) || ' '}\``);
  const bringsQuotes = unknowns.some(({ words }) => words.by === 'quotes');
  if (quoting !== 'none') {
    const changes =
      bringsQuotes && quoting === 'double' ? [guess(`The quotes in ${label} now reach the program.`)] : [];
    return { kind: 'word', changes };
  }
  if (bringsQuotes) return decline(`${label} brings its own quotes, which only a shell removes; pass the plain value`);

  const doubts = doubtsAbout(best, widely, value, place);
  const isKnown = unknownsIn(value).every(isHarmless);
  if (value.kind === 'join' && value.separator === ' ') return judgeList(best, doubts, isKnown, label);
  if (special.length > 0) return { kind: 'split', changes: isKnown ? [] : [splitting(label)] };
  const mayVanish =
    isSplitAt(place) &&
    [best, widely].some(mayBeEmpty) &&
    place.word.parts.every((part) => part.kind === 'hole' && part.quoting === 'none');
  const kind = mayVanish ? 'optional' : 'word';
  const several = doubts.find(({ count }) => count === 'several');
  if (several && place.word.parts.length === 1 && place.role === 'argument')
    return { kind: 'split', changes: [splitting(label)] };
  if (several) return decline(`${label} may hold several words, going by ${several.sign}; build an argument list`);
  if (doubts.length > 0)
    return { kind, changes: [guess(`${label} is taken to be one argument; nothing shows whether it holds several.`)] };
  const text = `${label} is now one argument, even if it ${mayVanish ? '' : 'is empty or '}holds a space.`;
  return { kind, changes: isKnown ? [] : [{ tier: 'corrective', text }] };
}

function judgeList(list: Text, doubts: readonly Words[], isKnown: boolean, label: string): Verdict {
  const isRagged = (item: Text) => mayBeEmpty(item) || literalsIn(item).some((text) => text.includes(' '));
  if (childrenOf(list).some(isRagged)) return { kind: 'split', changes: isKnown ? [] : [splitting(label)] };
  const text = `Each item of ${label} is now one argument, even if it holds a space or a \`*\`.`;
  return { kind: 'items', changes: isKnown ? [] : [{ tier: doubts.length > 0 ? 'unsafe' : 'corrective', text }] };
}

function isHarmless({ safety, words }: Unknown): boolean {
  return safety === 'inert' && words.count === 'one';
}

/** The signs of those parts of a value that are not shown to be one word. */
function doubtsAbout(best: Text, widely: Text, value: Text, place: HolePlace): Words[] {
  const isProgram = place.role === 'name' && place.word.parts.length === 1;
  const placed = placeSaysOne(value, place);
  const isSure = (unknown: Unknown) => {
    const { count, by } = unknown.words;
    if (count === 'several') return placed === 'operand' && (by === 'name' || by === 'limit');
    if (isHarmless(unknown) || isGluedWithin(unknown, best)) return true;
    if (!isProgram) return count === 'one' || placed !== undefined;
    return by === 'path' || by === 'source' || [unknown, value].some(({ node }) => namesProgram(nameOf(node)));
  };
  const fromSource = unknownsIn(widely).filter(
    ({ words }) => words.count === 'several' && words.by !== 'limit' && words.by !== 'name',
  );
  return [...unknownsIn(best), ...fromSource].filter((unknown) => !isSure(unknown)).map(({ words }) => words);
}

function splitting(label: string): Change {
  return guess(`${label} is split at spaces and quotes as before, but \`$\`, \`*\` and \`;\` in it are now text.`);
}

function guess(text: string): Change {
  return { tier: 'unsafe', text };
}

/** The plain value, where the author's own escaping of it was made for just this place. */
export function unprotected(value: Text, place: HolePlace | undefined): { value: Text; changes: Change[] } | undefined {
  const protects = value.kind === 'unknown' ? value.protects : undefined;
  if (!protects || protects.quoting !== place?.part.quoting || place.part.escaped) return undefined;
  const inner = unknownsIn(protects.value);
  if (
    inner.some(({ safety }) => safety !== 'raw' && safety !== 'inert') ||
    protects.value.node.getSourceFile() !== value.node.getSourceFile()
  )
    return undefined;
  if (protects.exactly) return { value: protects.value, changes: [] };
  const isText = inner.every(({ words }) => words.count === 'one') || protects.value.kind === 'concatenation';
  const text = `\`${labelOf(protects.value)}\` is passed as it is, and no longer as JSON that the shell unquotes.`;
  return { value: protects.value, changes: [{ tier: isText ? 'corrective' : 'unsafe', text }] };
}
