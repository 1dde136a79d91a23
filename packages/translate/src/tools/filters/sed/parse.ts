import { decline, isDeclined, mapAll, type Outcome } from '../../../outcome.ts';
import type { Replacement } from '../shared/substitution.ts';

export type Address = { kind: 'line'; number: number } | { kind: 'last' } | ({ kind: 'pattern' } & SedPattern);

export interface SedPattern {
  /** As grep would spell it. */
  text: string;
  ignoreCase: boolean;
}

export type Action =
  | { name: 'd' | 'p' | 'q' }
  | { name: 's'; pattern: SedPattern; replacement: Replacement; all: boolean; prints: boolean }
  | { name: 'y'; table: Map<string, string> }
  | { name: '{'; commands: Command[] };

export type Command = Action & { from?: Address; to?: Address; inverted: boolean };

interface Reader {
  rest: string;
  extended: boolean;
}

const LONGEST_SCRIPT = 2000;
const CONTROLS: Readonly<Record<string, string>> = { '\\n': '\n', '\\t': '\t', '\\r': '\r' };
const BRACKET = String.raw`\[\^?\]?(?:\[:\w+:\]|(?!\[[:.=])[^\]\n])*\]`;
const PATTERN_TOKEN = new RegExp(String.raw`^(?:${BRACKET}|\\?[^\n\[\\]|\\[[\\])`, 'u');

/** Parses the part of sed's language that works on one line at a time. */
export function parseSed(script: string, extended: boolean): Outcome<Command[]> {
  if (script.length > LONGEST_SCRIPT) return decline('the `sed` script is too long to translate');
  return readCommands({ rest: script, extended }, false);
}

function take(reader: Reader, regex: RegExp): string | undefined {
  const token = regex.exec(reader.rest)?.[0];
  reader.rest = reader.rest.slice(token?.length ?? 0);
  return token;
}

function unreadable({ rest }: Reader): Outcome<never> {
  return decline(
    rest === '' ? 'the `sed` script ends too soon' : `\`${rest.slice(0, 12)}\` in a \`sed\` script is not translated`,
  );
}

function readCommands(reader: Reader, inBlock: boolean): Outcome<Command[]> {
  const commands: Command[] = [];
  for (;;) {
    take(reader, /^[ \t\n;]*/);
    if (inBlock ? take(reader, /^\}/) : reader.rest === '') return commands;
    const command = readCommand(reader, inBlock);
    if (isDeclined(command)) return command;
    if (take(reader, /^[ \t]*(?=[;\n}]|$)/) === undefined) return unreadable(reader);
    commands.push(command);
  }
}

function readCommand(reader: Reader, inBlock: boolean): Outcome<Command> {
  const from = readAddress(reader);
  if (isDeclined(from)) return from;
  const isRange = from !== undefined && take(reader, /^[ \t]*,[ \t]*/) !== undefined;
  const to = isRange ? (readAddress(reader) ?? unreadable(reader)) : undefined;
  if (isDeclined(to)) return to;
  const inverted = take(reader, /^[ \t]*(?:![ \t]*)?/)?.includes('!') === true;
  const action = readAction(reader, inBlock);
  return isDeclined(action) ? action : { ...action, from, to, inverted };
}

function readAddress(reader: Reader): Outcome<Address | undefined> {
  const number = take(reader, /^[1-9]\d{0,8}(?!\d)/);
  if (number !== undefined) return { kind: 'line', number: Number(number) };
  if (take(reader, /^\$/)) return { kind: 'last' };
  const delimiter = take(reader, /^(?:\/|\\[!-/:-@^_`|~])/)?.slice(-1);
  if (delimiter === undefined) return undefined;
  const text = readPattern(reader, delimiter);
  return isDeclined(text) ? text : { kind: 'pattern', text, ignoreCase: take(reader, /^I/) !== undefined };
}

function readAction(reader: Reader, inBlock: boolean): Outcome<Action> {
  const name = take(reader, inBlock ? /^[dpqsy]/ : /^[dpqsy{]/);
  if (name === 'd' || name === 'p' || name === 'q') return { name };
  if (name === '{') {
    const commands = readCommands(reader, true);
    return isDeclined(commands) ? commands : { name, commands };
  }
  const delimiter = name === undefined ? undefined : take(reader, /^[ -/:-@^_`|~]/);
  if (delimiter === undefined) return unreadable(reader);
  return name === 's' ? readSubstitute(reader, delimiter) : readTransliterate(reader, delimiter);
}

function readSubstitute(reader: Reader, delimiter: string): Outcome<Action> {
  const text = readPattern(reader, delimiter);
  if (isDeclined(text)) return text;
  const replacement = readReplacement(reader, delimiter);
  if (isDeclined(replacement)) return replacement;
  const flags = take(reader, /^[gpiI1]*/) ?? '';
  if (new Set(flags).size < flags.length) return decline(`the flags \`${flags}\` of \`sed\` are not translated`);
  const pattern = { text, ignoreCase: /i/i.test(flags) };
  return { name: 's', pattern, replacement, all: flags.includes('g'), prints: flags.includes('p') };
}

/** Reads through the delimiter, and undoes the escapes that are sed's own. */
function readPattern(reader: Reader, delimiter: string): Outcome<string> {
  const operators = reader.extended ? '.*^$+?|()' : '.*^$';
  let text = '';
  while (!reader.rest.startsWith(delimiter)) {
    const token = take(reader, PATTERN_TOKEN);
    if (token === undefined) return unreadable(reader);
    // Versions differ on an escaped delimiter that is also an operator, and on these escapes.
    const isDisputed = token.includes(`\\${delimiter}`) && (operators.includes(delimiter) || token.length > 2);
    if (isDisputed || /\\[acdfovx]|.\\\\[ntr]/.test(token))
      return decline(`\`${token}\` in a \`sed\` pattern is not translated`);
    text += token === `\\${delimiter}` ? delimiter : token.replace(/\\[ntr]/g, (escape) => CONTROLS[escape] ?? escape);
  }
  reader.rest = reader.rest.slice(1);
  return text;
}

function readReplacement(reader: Reader, delimiter: string): Outcome<Replacement> {
  const parts: (string | number)[] = [];
  while (!reader.rest.startsWith(delimiter)) {
    const token = take(reader, delimiter === '&' ? /^[^\\\n]/u : /^(?:\\[\dntr]|\\[\n -/:-@[-`{-~]|[^\\\n])/u);
    if (token === undefined) return unreadable(reader);
    if (token === '&' || /^\\\d/.test(token)) parts.push(Number(token.slice(1)));
    else parts.push(CONTROLS[token] ?? token.replace(/^\\/, ''));
  }
  reader.rest = reader.rest.slice(1);
  return parts;
}

function readTransliterate(reader: Reader, delimiter: string): Outcome<Action> {
  const sides = mapAll([0, 1], () => {
    const end = reader.rest.indexOf(delimiter);
    const side = reader.rest.slice(0, end);
    if (end < 0 || /[\\\n]/.test(side)) return unreadable(reader);
    reader.rest = reader.rest.slice(end + 1);
    return [...side];
  });
  if (isDeclined(sides)) return sides;
  const [from = [], to = []] = sides;
  const table = new Map(from.map((character, at) => [character, to[at] ?? '']));
  return table.size === from.length && from.length === to.length
    ? { name: 'y', table }
    : decline('the sides of `y` in `sed` do not pair up');
}
