import { bindingOf, parseRecent, type Text } from '@debash/analysis';
import type { InnerScript } from '@debash/programs';
import { type CommandSource, HOLE, type HolePlace, holesOf, type Script, visit } from '@debash/shell';
import { type Change, decline, isDeclined, mapAll, type Outcome } from '@debash/translate';
import { ts } from 'ts-morph';
import { purityOf } from '../values/purity.ts';
import { type Guard, guardOf, isOpen } from './guard.ts';

/** A value in the script of an inner shell. One that is harmless has no guard. */
export interface ScriptValue {
  text: Text;
  guard: Guard | undefined;
}

export interface GuardedScript {
  kind: 'guarded';
  /** No quotes of the script stand around a value that has a guard. */
  parts: (string | ScriptValue)[];
  /** The values that the script now reads as `$1`, `$2` and so on. */
  passed: ScriptValue[];
  changes: Change[];
}

const MOST_PARAMETERS = 9;
const PLAIN = /^[\w./:=@%+,\uFFFC-]*$/;

/** Prepares a script for its values to be escaped, or, with `mayPass`, to be given to it as arguments. */
export function guardScript(
  given: readonly (string | Text)[],
  script: InnerScript,
  mayPass: boolean,
): Outcome<GuardedScript> {
  const source = sourceOf(given);
  const parsed = parseRecent(source);
  if (parsed.kind !== 'parsed') return decline(`the script for \`${script.reader}\` cannot be read: ${parsed.reason}`);
  const places = holesOf(parsed.script);
  const whole = source.text.trim() === HOLE;
  const texts = given.filter((part) => typeof part !== 'string');
  const values = mapAll(texts, (text, at): Outcome<ScriptValue> => {
    const guard = isOpen(text) ? guardOf(text, { script, source, place: places.get(at), whole }) : undefined;
    return isDeclined(guard) ? guard : { text, guard };
  });
  if (isDeclined(values)) return values;

  const open = values.filter(({ guard }) => guard !== undefined);
  const passes =
    mayPass &&
    script.takesArguments &&
    open.length <= MOST_PARAMETERS &&
    open.every(({ guard }) => guard?.kind === 'word') &&
    !usesParameters(parsed.script);
  const passed = passes ? open.filter((value) => open.find((other) => isSameName(value, other)) === value) : [];
  const units: (string | ScriptValue)[][] = source.text.split('').map((unit) => [unit]);
  for (const [index, value] of values.entries()) {
    const place = places.get(index);
    const at = source.holes[index] ?? 0;
    const number = value.guard ? passed.findIndex((other) => isSameName(value, other)) + 1 : 0;
    const parameter = place?.part.quoting === 'double' ? `$${number}` : `"$${number}"`;
    units[at] = [number === 0 ? value : parameter];
    const staysInside = !value.guard || (passes && place?.part.quoting === 'double');
    if (place && !staysInside) liftOutOfQuotes(units, at, place, source, values);
  }
  const changes = open.flatMap(({ guard }) => guard?.changes ?? []);
  return { kind: 'guarded', parts: joined(units.flat()), passed, changes };
}

/** Whether they are one value, or one variable that nothing can change while the command is built. */
function isSameName({ text: left }: ScriptValue, { text: right }: ScriptValue): boolean {
  const binding = ts.isIdentifier(left.node) && purityOf(left.node) === 'stable' ? bindingOf(left.node) : undefined;
  return left === right || (binding !== undefined && ts.isIdentifier(right.node) && bindingOf(right.node) === binding);
}

function sourceOf(parts: readonly (string | Text)[]): CommandSource {
  let text = '';
  const holes: number[] = [];
  for (const part of parts) {
    if (typeof part !== 'string') holes.push(text.length);
    text += typeof part === 'string' ? part : HOLE;
  }
  return { text, holes };
}

/** Whether `$1` means something to the script already, or would mean something else in a part of it. */
function usesParameters(script: Script): boolean {
  let uses = false;
  visit(script, {
    command(command) {
      uses ||= command.kind === 'function' || (command.kind === 'for' && command.words === undefined);
    },
    word({ parts }, role) {
      uses ||= parts.some((part) =>
        part.kind === 'parameter'
          ? /^[\d@*#]/.test(part.name)
          : part.kind === 'literal' && role === 'name' && /^(set|shift|getopts|eval|source|\.)$/.test(part.text),
      );
    },
  });
  return uses;
}

/** Drops the quotes around the unit if the text between them needs none, and otherwise ends them before it. */
function liftOutOfQuotes(
  units: (string | ScriptValue)[][],
  at: number,
  { part: { quotes } }: HolePlace,
  { text, holes }: CommandSource,
  values: readonly ScriptValue[],
): void {
  if (!quotes) return;
  const [opening, closing] = [quotes.start, quotes.end - 1];
  const mark = text.charAt(opening);
  const holdsOthers = holes.some((hole, index) => opening < hole && hole < closing && !values[index]?.guard);
  const areIdle = !holdsOthers && PLAIN.test(text.slice(opening + 1, closing));
  if (areIdle || at === opening + 1) units[opening] = [];
  else units[at]?.unshift(mark);
  if (areIdle || at === closing - 1) units[closing] = [];
  else units[at]?.push(mark);
}

function joined(units: readonly (string | ScriptValue)[]): (string | ScriptValue)[] {
  const parts: (string | ScriptValue)[] = [];
  for (const unit of units) {
    const last = parts.at(-1);
    if (typeof unit === 'string' && typeof last === 'string') parts[parts.length - 1] = last + unit;
    else parts.push(unit);
  }
  return parts;
}
