import { parseRecent, runsOnWindows, windowsSignIn } from '@debash/analysis';
import { hasGlob, holesOf, plainText, type SimpleCommand, type Word } from '@debash/shell';
import {
  type Argument,
  type Change,
  decline,
  DEFAULT_CALLER,
  type Hole,
  isDeclined,
  mapAll,
  type Outcome,
  tierOf,
  translate,
} from '@debash/translate';
import { sourceNodeOf, userCode } from '../file/editor.ts';
import type { File } from '../file/file.ts';
import { holeFor } from '../values/holes.ts';
import { labelOf } from '../values/judge.ts';
import { sourceOf } from '../values/lower.ts';
import type { Run } from './phrase.ts';
import { mayBeMissing } from './text-syntax.ts';

/** Words of a command. One that is known only at run time is `undefined`. */
export type Words = readonly (string | undefined)[];

/** How a run looks to the text around it. */
export interface Scan {
  words: Words;
  startsWithSpace: boolean;
  endsWithSpace: boolean;
  /** Its words, joined by spaces, are its text. */
  isPlain: boolean;
}

const [BEFORE, AFTER] = ['program ', ' end'];

/** Declines a run that is anything but whole words. */
export function scanOf({ segments }: Run): Outcome<Scan> {
  const { source } = sourceOf([BEFORE, ...segments, AFTER]);
  const parsed = parseRecent(source);
  const text = source.text.slice(BEFORE.length, -AFTER.length);
  if (parsed.kind !== 'parsed')
    return decline(
      /[|&;<>()]/.test(text) ? 'it needs the shell' : 'a quote is opened in one piece and closed in another',
    );
  const { body, bashisms, comments } = parsed.script;
  const [statement, ...later] = body.statements;
  const [command, ...piped] = statement?.first.commands ?? [];
  if (piped.length > 0) return decline('it has a pipe');
  if (later.length > 0 || statement?.rest.length || command?.kind !== 'simple')
    return decline('it has several commands');
  const syntax = comments.length > 0 ? 'a comment' : bashisms[0] ? `\`${bashisms[0].syntax}\`` : syntaxIn(command);
  if (syntax) return decline(`it has ${syntax}`);
  const end = source.text.length - AFTER.length;
  if (command.words.at(-1)?.span.start !== end + 1) return decline('a piece ends with a `\\`');
  const words = command.words.slice(1, -1);
  const isUnquoted = words.every(({ parts }) => parts.every(({ quoting }) => quoting === 'none'));
  return {
    words: words.map(plainText),
    startsWithSpace: (words[0]?.span.start ?? end) > BEFORE.length,
    endsWithSpace: (words.at(-1)?.span.end ?? BEFORE.length) < end,
    isPlain: isUnquoted && !/ {2}|[^\S ]/.test(text),
  };
}

const EXPANSIONS: Readonly<Record<string, string>> = {
  tilde: 'a `~`',
  parameter: 'a variable of the shell',
  substitution: 'a `$(…)`',
  'process-substitution': 'a `<(…)`',
  arithmetic: 'a `$((…))`',
};

function syntaxIn({ redirects, words }: SimpleCommand): string | undefined {
  if (redirects.length > 0) return 'a redirect';
  const expansion = words.flatMap(({ parts }) => parts).find(({ kind }) => kind in EXPANSIONS);
  return expansion
    ? EXPANSIONS[expansion.kind]
    : words.some((word: Word) => hasGlob(word))
      ? 'a pattern for files'
      : undefined;
}

export interface RunWords {
  args: Argument[];
  changes: Change[];
  /** Each value goes in as it was written. */
  keepsValues: boolean;
}

/** The run's words as the direct rewrite would pass them, were they written right after `before`. */
export function wordsOf(run: Run, { words }: Scan, before: Words, file: File): Outcome<RunWords> {
  if (words.length === 0) return { args: [], changes: [], keepsValues: true };
  const { source, texts } = sourceOf([before.map((word) => `${asShellWord(word)} `).join(''), ...run.segments]);
  const windows = runsOnWindows(run.node) ? 'it runs only there' : windowsSignIn(source.text);
  if (windows) return decline(`it is meant for Windows: ${windows}`);
  const parsed = parseRecent(source);
  if (parsed.kind !== 'parsed') return decline('it needs the shell');
  const { script } = parsed;
  const places = holesOf(script);
  const changes: Change[] = [];
  const holes = mapAll(texts, (text, at): Outcome<Hole> => {
    const place = places.get(at);
    const own: Change[] = [];
    const found = place && holeFor(text, place, { file, changes: own, add: (node, code) => code ?? userCode(node) });
    const hole = found?.kind === 'word' ? asPresent(found, run) : found;
    changes.push(...own);
    const isGuessedProgram = place?.role === 'name' && place.word.parts.length === 1 && tierOf(own) === 'unsafe';
    return hole && !isGuessedProgram ? hole : decline(`\`${labelOf(text)}\` may be a whole command line`);
  });
  if (isDeclined(holes)) return holes;
  const caller = { ...DEFAULT_CALLER, needsProcess: 'a list can only start a program' };
  const translation = translate({ script, holes, dialect: 'sh', caller });
  if (isDeclined(translation)) return translation;
  const all = translation.plain ? [translation.plain.program, ...translation.plain.args] : [];
  if (all.length !== before.length + words.length) return decline(notPlain([...before, ...words]));
  return {
    args: all.slice(before.length),
    changes: [...changes, ...translation.changes],
    keepsValues:
      !texts.some(mayBeMissing) && holes.every((hole, at) => hole.kind === 'word' && isSameNode(hole, texts[at]?.node)),
  };
}

/** A value that has passed a test needs no stand-in for `undefined`. */
function asPresent(hole: Hole & { kind: 'word' }, { present }: Run): Hole {
  const { code, type } = hole.value;
  if (present === undefined) return hole;
  const plain = code.kind === 'binary' && code.operator === '??' ? code.left : code;
  return { ...hole, value: { ...hole.value, code: plain, type: present === 'string' ? present : type } };
}

function isSameNode({ value }: Hole & { kind: 'word' }, node: { pos: number; end: number } | undefined): boolean {
  const written = sourceNodeOf(value.code);
  return written !== undefined && node !== undefined && written.pos <= node.pos && node.end <= written.end;
}

function notPlain([first]: Words): string {
  if (first === undefined || first.includes('=')) return 'it sets a variable for the command';
  return `\`${first}\` is built into the shell`;
}

function asShellWord(word: string | undefined): string {
  return word === undefined ? 'value' : `'${word.replaceAll("'", "'\\''")}'`;
}
