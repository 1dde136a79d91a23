import { parseRecent, type Text } from '@debash/analysis';
import { innerPlaceOf, innerSegmentsOf, programOfCommand } from '@debash/programs';
import {
  type Command,
  type CommandSource,
  HOLE,
  type HolePlace,
  holesOf,
  type Script,
  type Span,
  type WordPart,
} from '@debash/shell';
import { type Change, decline, type Expression, type Hole, isDeclined, type Outcome } from '@debash/translate';
import type { ts } from 'ts-morph';
import { judge, labelOf, unprotected } from '../values/judge.ts';
import { purityOf } from '../values/purity.ts';
import { type Guard, guarded, guardOf, isOpen } from './guard.ts';
import { guardScript, type ScriptValue } from './inner-script.ts';

interface CommandWithValues {
  script: Script;
  source: CommandSource;
  values: { text: Text; place: HolePlace }[];
}

/** The place of a value that was judged before its script was rearranged. */
interface JudgedPlace extends HolePlace {
  guard: Guard;
}

/** Text to put in the place of a script's words. */
interface Splice extends Span {
  parts: (string | ScriptValue)[];
}

/**
 * Rearranges the scripts that a command gives to inner shells, so that their values can be kept from those shells:
 * `sh -c 'du "${dir}"'` becomes `sh -c 'du "$1"' sh "${dir}"`. A script that cannot be is left for `innerShellHole` to judge.
 */
export function withInnerScripts<Given extends CommandWithValues>(given: Given): Given {
  const exposed = given.values.filter(({ text, place }) => isOpen(text) && innerPlaceOf(place));
  const splices = [...new Set(exposed.map(({ place }) => place.command))]
    .flatMap((command) => spliceFor(command, given) ?? [])
    .sort((left, right) => left.start - right.start);
  if (splices.length === 0) return given;

  const kept = (start: number, end: number) =>
    given.source.text
      .slice(start, end)
      .split('')
      .map((unit, offset): string | ScriptValue => {
        const value = given.values[given.source.holes.indexOf(start + offset)];
        return value ? { text: value.text, guard: undefined } : unit;
      });
  const parts = [
    ...splices.flatMap(({ start, parts }, at) => [...kept(splices[at - 1]?.end ?? 0, start), ...parts]),
    ...kept(splices.at(-1)?.end ?? 0, Infinity),
  ];
  const source = { text: '', holes: [] as number[] };
  for (const part of parts) {
    if (typeof part !== 'string') source.holes.push(source.text.length);
    source.text += typeof part === 'string' ? part : HOLE;
  }
  const parsed = parseRecent(source);
  if (parsed.kind !== 'parsed') return given;
  const places = holesOf(parsed.script);
  const values = parts
    .filter((part) => typeof part !== 'string')
    .flatMap(({ text, guard }, at) => {
      const place = places.get(at);
      return place ? [{ text, place: guard ? ({ ...place, guard } satisfies JudgedPlace) : place }] : [];
    });
  return values.length === source.holes.length ? { ...given, script: parsed.script, source, values } : given;
}

function spliceFor(command: Command, { values, source }: CommandWithValues): Splice | undefined {
  const script = command.kind === 'simple' ? programOfCommand(command).script : undefined;
  const isOneWord = command.kind === 'simple' && script?.offset === 0 && script.end === script.start + 1;
  const word = isOneWord ? command.words[script.start] : undefined;
  if (!script || !word || word.parts.some(isExpandedHere) || source.text.includes('`')) return undefined;

  const given: (string | Text)[] = [];
  for (const segment of innerSegmentsOf(command) ?? []) {
    const value = typeof segment !== 'string' && segment.kind === 'hole' ? values[segment.index] : undefined;
    const part = typeof segment === 'string' ? segment : value && passedOn(value.text, value.place);
    if (part === undefined) return undefined;
    given.push(part);
  }
  // A value that is passed moves behind those that stay in the script.
  const mayPass = given.every(
    (part) => typeof part === 'string' || isOpen(part) || purityOf(part.node as ts.Expression) !== 'impure',
  );
  const rearranged = guardScript(given, script, mayPass);
  if (isDeclined(rearranged)) return undefined;
  const quoted = rearranged.parts.map((part) =>
    typeof part === 'string' ? part.replaceAll("'", String.raw`'\''`) : part,
  );
  const passed = rearranged.passed.flatMap(({ text }) => [
    ' "',
    { text, guard: { kind: 'command' as const, changes: rearranged.changes } },
    '"',
  ]);
  return { ...word.span, parts: ["'", ...quoted, "'", ...(passed.length > 0 ? [` ${script.reader}`, ...passed] : [])] };
}

/** A pattern or a brace that the outer shell expands. */
function isExpandedHere(part: WordPart): boolean {
  return part.kind === 'literal' && part.quoting === 'none' && /[*?[{]/.test(part.text);
}

/** The value that the inner shell gets, if the outer one passes it on as one piece. */
function passedOn(text: Text, place: HolePlace): Text | undefined {
  const plain = unprotected(text, place);
  if (plain) return plain.changes.length === 0 ? plain.value : undefined;
  const verdict = judge(text, place);
  const isExact =
    !isDeclined(verdict) && verdict.kind === 'word' && (place.part.quoting === 'none' || verdict.changes.length === 0);
  return isExact ? text : undefined;
}

/** What a value is to the translation if an inner shell reads it too: escaped for that shell, or declined. */
export function innerShellHole(
  text: Text,
  place: HolePlace | JudgedPlace,
  write: (value: Text, asList: boolean) => Hole & { kind: 'word' },
  changes: Change[],
): Outcome<Hole> | undefined {
  const found = 'guard' in place ? { value: text, guard: place.guard } : guardAt(text, place);
  if (!found || isDeclined(found)) return found;
  const { value, guard } = found;
  changes.push(...guard.changes);
  const hole = write(value, guard.kind === 'items');
  if (guard.kind === 'command') return hole;
  const code: Expression = guarded(guard, hole.value.code);
  return { kind: 'word', label: hole.label, value: { code, type: 'string' }, known: undefined };
}

/** For a value that has to be escaped just where it stands. */
export function guardAt(text: Text, place: HolePlace): Outcome<{ value: Text; guard: Guard }> | undefined {
  const inner = isOpen(text) ? innerPlaceOf(place) : undefined;
  if (!inner) return undefined;
  const label = `\`${labelOf(text)}\``;
  if (!inner.whole && inner.place && inner.place.part.quoting !== 'none')
    return decline(
      `${label} stands between quotes in the script for \`${inner.script.reader}\`; put \`shellEscape\` in their place`,
    );
  const protects = text.kind === 'unknown' ? text.protects : undefined;
  const isEscapedInside = protects?.exactly && protects.quoting === 'none' && place.part.quoting !== 'none';
  if (isEscapedInside && inner.place && !inner.whole && !place.part.escaped && !innerPlaceOf(inner.place)) {
    const change: Change = { tier: 'corrective', text: `${label} now reaches the inner shell with its quotes intact.` };
    return { value: text, guard: { kind: 'command', changes: [change] } };
  }
  const plain = unprotected(text, place);
  const outer = plain ?? judge(text, place);
  if (isDeclined(outer)) return outer;
  const value = plain?.value ?? text;
  const guard = guardOf(value, inner);
  if (isDeclined(guard)) return guard;
  // Unquoted, a whole script was split into words, of which `sh -c` ran only the first.
  if (guard.kind === 'command' && !plain && place.part.quoting === 'none' && inner.script.dialect !== undefined)
    return decline(`${label} is split into words before \`${inner.script.reader}\` gets it; put it in quotes`);
  const ownChanges = plain || place.part.quoting !== 'none' || guard.kind === 'command' ? outer.changes : [];
  return { value, guard: { ...guard, changes: [...ownChanges, ...guard.changes] } };
}
