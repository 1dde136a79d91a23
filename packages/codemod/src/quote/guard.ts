import { literalsIn, nameOf, namesCommand, type Text, unknownsIn } from '@debash/analysis';
import type { InnerPlace } from '@debash/programs';
import { innerPlaceOf } from '@debash/programs';
import type { CommandSource, HolePlace, Span } from '@debash/shell';
import { build, type Change, decline, type Expression, isDeclined, type Outcome } from '@debash/translate';
import { judge, labelOf } from '../values/judge.ts';

/** How a value is kept from an inner shell: as one word, as a list's items, or not at all where it is the command. */
export interface Guard {
  kind: 'word' | 'items' | 'command';
  changes: Change[];
}

/** Whether the value may hold text that its author did not write. */
export function isOpen(value: Text): boolean {
  return unknownsIn(value).some(({ safety }) => safety !== 'inert');
}

/** Decides what the value is to the inner shell that reads it. */
export function guardOf(value: Text, { script, source, place, whole }: InnerPlace): Outcome<Guard> {
  const label = `\`${labelOf(value)}\``;
  const reader = `\`${script.reader}\``;
  if (script.dialect === 'windows') return decline(`${label} is in a script for ${reader}, which is meant for Windows`);
  if (whole) {
    const isCommand = namesCommand(nameOf(value.node)) && literalsIn(value).length === 0;
    return isCommand
      ? { kind: 'command', changes: [] }
      : decline(
          `${label} is the whole script for ${reader}; write the script here, or quote its values where it is built`,
        );
  }
  if (!place) return decline(`the script for ${reader} cannot be read`);
  if (innerPlaceOf(place)) return decline(`${label} passes through ${reader} and one more shell; quote it for each`);
  if (!canBeQuotedAt(place, source))
    return decline(`in the script for ${reader}, ${label} stands where quotes do not protect it`);
  const verdict = judge(value, place);
  if (isDeclined(verdict)) return verdict;
  if (verdict.kind !== 'word' && verdict.kind !== 'items')
    return decline(`${label} may hold several words or none for ${reader}; quote each word where it is built`);
  return { kind: verdict.kind, changes: verdict.changes };
}

function canBeQuotedAt({ role, part }: HolePlace, { text }: CommandSource): boolean {
  const isPlainlyQuoted = part.quoting === 'none' || part.quoting === 'single' || part.quoting === 'double';
  return (
    isPlainlyQuoted && role !== 'nested' && !text.includes('`') && !(part.quotes && needsItsQuotes(text, part.quotes))
  );
}

/** The code that gives the value, or the list, as the inner shell has to get it. That shell is never cmd.exe. */
export function guarded({ kind }: Guard, code: Expression): Expression {
  return kind === 'command' ? code : build.helper(kind === 'word' ? 'shellEscape' : 'shellJoin', code);
}

/** A plain value is written without quotes. That changes `$name"…"`, `~"…"`, `"…">file`, `{a,"…"}` and `=~ "…"`. */
export function needsItsQuotes(command: string, { start, end }: Span): boolean {
  const before = command.slice(Math.max(0, start - 200), start);
  return /(\$\w+|~[\w.-]*|[{[][^\s}\]]*|=~\s+\S*|<<-?\s*)$/.test(before) || /^[<>]/.test(command.charAt(end));
}
