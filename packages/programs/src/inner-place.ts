import {
  type Command,
  type CommandSource,
  HOLE,
  type HolePlace,
  holesOf,
  parseCommand,
  type WordPart,
} from '@debash/shell';
import { programOfCommand } from './facts.ts';
import type { InnerScript } from './inner-script.ts';

/** Where a value stands in the script of an inner shell. */
export interface InnerPlace {
  script: InnerScript;
  source: CommandSource;
  /** Absent if the script cannot be read, or the value stands in a comment. */
  place: HolePlace | undefined;
  /** The value is the whole script. */
  whole: boolean;
}

/** The script that the command gives to an inner shell: its text, and the parts that the outer shell fills in. */
export function innerSegmentsOf(command: Command): (string | WordPart)[] | undefined {
  const script = command.kind === 'simple' ? programOfCommand(command).script : undefined;
  if (command.kind !== 'simple' || !script) return undefined;
  let skipped = script.offset;
  return command.words.slice(script.start, script.end).flatMap(({ parts }, at) => [
    ...(at > 0 ? [' '] : []),
    ...parts.flatMap((part): (string | WordPart)[] => {
      const from = skipped;
      skipped = Math.max(0, skipped - (part.kind === 'literal' ? part.text.length : 1));
      return part.kind === 'literal' ? [part.text.slice(from)] : from > 0 ? [] : [part];
    }),
  ]);
}

/** If another shell reads the value after this one, where it stands for that shell. */
export function innerPlaceOf({ command, part }: HolePlace): InnerPlace | undefined {
  const script = command.kind === 'simple' ? programOfCommand(command).script : undefined;
  const segments = script && innerSegmentsOf(command);
  if (!segments?.includes(part) || !script) return undefined;
  let text = '';
  const holes: number[] = [];
  for (const segment of segments) {
    if (typeof segment !== 'string') holes.push(text.length);
    text += typeof segment === 'string' ? segment : HOLE;
  }
  const source = { text, holes };
  const parsed = script.dialect === 'windows' ? undefined : parseCommand(source);
  const index = segments.filter((segment) => typeof segment !== 'string').indexOf(part);
  const place = parsed?.kind === 'parsed' ? holesOf(parsed.script).get(index) : undefined;
  return { script, source, place, whole: text.trim() === HOLE };
}
