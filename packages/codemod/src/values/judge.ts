import {
  alternativesOf,
  isPlainIn,
  leavesOf,
  literalsIn,
  mayBeEmpty,
  nameOf,
  namesProgram,
  type Text,
  type Unknown,
  unknownsIn,
} from '@debash/analysis';
import type { HolePlace } from '@debash/shell';
import { type Change, decline, type Outcome } from '@debash/translate';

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

/** Decides, by the evidence, what a value means where it stands. */
export function judge(value: Text, place: HolePlace): Outcome<Verdict> {
  const label = `\`${labelOf(value)}\``;
  const { quoting, escaped } = place.part;
  const unknowns = unknownsIn(value);
  if (escaped) return decline(`a \`\\\` or \`$\` stands right before ${label}`);
  if (unknowns.some(({ safety }) => safety === 'elsewhere'))
    return decline(`${label} is a piece of shell that the callers supply`);
  if (unknowns.some(({ safety }) => safety === 'escaped' || safety === 'sanitised')) {
    return decline(`${label} is already escaped in its own way, which only a shell undoes; pass the plain value`);
  }
  const literals = literalsIn(value);
  const hasSpaces = literals.some((text) => !isPlainIn(quoting, text));
  if (hasSpaces && !(isSplitAt(place) && literals.every(isOnlyWords))) {
    return decline(
      `${label} holds text that the shell interprets: \`${
        literals
          .find((text) => !isOnlyWords(text) || quoting !== 'none')
          ?.trim()
          .slice(0, 30) ?? ' '
      }\``,
    );
  }
  const bringsQuotes = unknowns.some(({ words }) => words.sign.includes('quotes'));
  if (quoting !== 'none')
    return {
      kind: 'word',
      changes: bringsQuotes && quoting === 'double' ? [guess(`The quotes in ${label} now reach the program.`)] : [],
    };
  if (bringsQuotes) return decline(`${label} brings its own quotes, which only a shell removes; pass the plain value`);
  return judgeBare(value, place, label, hasSpaces);
}

function judgeBare(value: Text, place: HolePlace, label: string, hasSpaces: boolean): Outcome<Verdict> {
  const open = unknownsIn(value).filter(({ safety, words }) => safety !== 'inert' || words.count !== 'one');
  const several = open.find(({ words }) => words.count === 'several');
  const isAlone = place.word.parts.length === 1;
  const splitting = guess(
    `${label} is split at spaces and quotes as before, but \`$\`, \`*\` and \`;\` in it are now text.`,
  );
  const [list, ...others] = alternativesOf(value);
  if (list?.kind === 'join' && list === value && list.separator === ' ' && others.length === 0) {
    const isRagged = list.items.some((item) => mayBeEmpty(item) || literalsIn(item).some((text) => text.includes(' ')));
    if (isRagged) return { kind: 'split', changes: open.length > 0 ? [splitting] : [] };
    return {
      kind: 'items',
      changes:
        open.length > 0
          ? [guess(`Each item of ${label} is now one argument, even if it holds a space or a \`*\`.`)]
          : [],
    };
  }
  if (hasSpaces) return { kind: 'split', changes: open.length > 0 ? [splitting] : [] };
  if (several) {
    if (isAlone && place.role === 'argument') return { kind: 'split', changes: [splitting] };
    return decline(
      `${label} may hold several words, going by ${several.words.sign.replace(/^it is/, 'its being')}; build an argument list`,
    );
  }
  const isSure = (unknown: Unknown) => {
    if (place.role === 'name' && isAlone) return isProgram(unknown, value);
    return (
      unknown.words.count === 'one' ||
      !isSplitAt(place) ||
      place.role === 'redirect' ||
      isGluedIn(place) ||
      isGluedWithin(unknown, value)
    );
  };
  const change: Change = open.every(isSure)
    ? { tier: 'corrective', text: `${label} is now one argument, even if it is empty or holds a space.` }
    : guess(`${label} is taken to be one argument; nothing shows whether it holds several.`);
  const mayVanish =
    isSplitAt(place) &&
    mayBeEmpty(value) &&
    place.word.parts.every((part) => part.kind === 'hole' && part.quoting === 'none');
  return { kind: mayVanish ? 'optional' : 'word', changes: open.length > 0 ? [change] : [] };
}

function guess(text: string): Change {
  return { tier: 'unsafe', text };
}

function isProgram(unknown: Unknown, value: Text): boolean {
  return (
    unknown.words.sign === 'it is a path' ||
    [unknown, value].some(({ node }) => namesProgram(nameOf(node))) ||
    isGluedWithin(unknown, value)
  );
}

/** A value in a path, an address or a `--flag=` is a part of that one word. */
function joinsWord(before: string, after: string): boolean {
  return /[/=:@.]$/.test(before) || /^[/.:@]/.test(after);
}

function isGluedIn({ word: { parts }, part }: HolePlace): boolean {
  const textAt = (offset: number) => {
    const neighbour = parts[parts.indexOf(part) + offset];
    return neighbour?.kind === 'literal' ? neighbour.text : '';
  };
  return joinsWord(textAt(-1), textAt(1));
}

function isGluedWithin(unknown: Unknown, value: Text): boolean {
  return alternativesOf(value).some((text) => {
    const at = text.kind === 'concatenation' ? text.parts.findIndex((part) => leavesOf(part).includes(unknown)) : -1;
    const textAt = (offset: number) => {
      const neighbour = text.kind === 'concatenation' ? text.parts[at + offset] : undefined;
      return neighbour?.kind === 'literal' ? neighbour.text : '';
    };
    return at >= 0 && joinsWord(textAt(-1), textAt(1));
  });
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
