import { readSync } from 'node:fs';
import { isatty, ReadStream as TerminalInput } from 'node:tty';
import { fromBytes, toBytes } from '../text/bytes.ts';
import { scriptState } from './status.ts';
import { printError, scriptStreams, whenReady } from './streams.ts';

/** The options of `read`. */
export interface LineOptions {
  /** Text to read in place of standard input. */
  input?: string;
  /** What divides fields, and is trimmed if it is a blank. */
  ifs?: string;
  /** Without `-r`: a backslash protects the next character, and joins lines. */
  escapes?: boolean;
  delimiter?: string;
  /** Shown if the input is a terminal. */
  prompt?: string;
  /** At most this many bytes. */
  count?: number;
  /** A terminal does not show what is typed. */
  silent?: boolean;
}

/** `read name`: the next line. At the end of the input `lastStatus` is 1. */
export function readLine(options: LineOptions = {}): string {
  return readFields(1, options).join('');
}

/** `read a b`: the fields of the next line, the last with all that remains. A `count` of `Infinity` is `read -a`. */
export function readFields(count: number, options: LineOptions = {}): string[] {
  return splitFields(nextRecord(byteSource(options), options), count, options);
}

/** `while read name`: each line that has its ending. */
export function* inputLines(options: LineOptions = {}): Iterable<string> {
  for (const all of inputFields(1, options)) yield all.join('');
}

/** `while read a b`: the fields of each line that has its ending. */
export function* inputFields(count: number, options: LineOptions = {}): Iterable<string[]> {
  const next = byteSource(options);
  for (let line = nextRecord(next, options); scriptState.lastStatus === 0; line = nextRecord(next, options)) {
    yield splitFields(line, count, options);
  }
}

/** All that is left of standard input. */
export function remainingInput(): string {
  const blocks: Buffer[] = [];
  for (let size = -1; size !== 0;) {
    const block = Buffer.alloc(65536);
    size = whenReady(() => readSync(scriptStreams[0], block, 0, block.length, null));
    blocks.push(Buffer.from(block.slice(0, size)));
  }
  return fromBytes(Buffer.concat(blocks));
}

/** One byte at a time, so that the rest is still there for the next command. */
function byteSource({ input }: LineOptions): () => number | undefined {
  const bytes = input === undefined ? Buffer.alloc(1) : toBytes(input);
  let at = 0;
  if (input !== undefined) return () => bytes[at++];
  return () => (whenReady(() => readSync(scriptStreams[0], bytes, 0, 1, null)) > 0 ? bytes[0] : undefined);
}

function nextRecord(next: () => number | undefined, options: LineOptions): string {
  const { delimiter = '\n', count = Infinity, escapes, prompt, silent } = options;
  const isTyped = options.input === undefined && isatty(scriptStreams[0]);
  if (isTyped && prompt) printError(prompt);
  const keys =
    isTyped && (silent || count < Infinity) ? new TerminalInput(scriptStreams[0]).setRawMode(true) : undefined;
  const bytes: number[] = [];
  let byte: number | undefined = 0;
  for (let taken = 0; taken < count && (byte = next()) !== undefined; taken++) {
    if (keys && byte === 3) process.exit(130);
    if (keys && !silent) printError(byte === 13 ? '\n' : String.fromCharCode(byte));
    if ((keys && byte === 13 ? 10 : byte) === (delimiter.charCodeAt(0) || 0)) break;
    if (keys && byte === 127) bytes.pop();
    else if (escapes && byte === 92) bytes.push(...((byte = next()) === undefined || byte === 10 ? [] : [92, byte]));
    else if (byte !== 0) bytes.push(byte);
  }
  if (keys) keys.setRawMode(false);
  if (isTyped) scriptState.afterCommand();
  scriptState.lastStatus = byte === undefined ? 1 : 0;
  return fromBytes(Buffer.from(bytes));
}

function splitFields(line: string, count: number, { ifs = ' \t\n', escapes }: LineOptions): string[] {
  const among = (characters: string) => characters.replace(/[\\\]^-]/g, '\\$&');
  const [blank, other] = [`[${ifs.replace(/[^ \t\n]/g, '')}]`, `[${among(ifs.replace(/[ \t\n]/g, ''))}]`];
  const unit = escapes ? `(?:\\\\.|[^\\\\${among(ifs)}])` : `[^${among(ifs)}]`;
  const leading = new RegExp(`^(${unit}*)${blank}*${other}?${blank}*`, 's');
  let rest = line.replace(new RegExp(`^${blank}+`), '');
  const all: string[] = [];
  while (all.length < count && (rest !== '' || count < Infinity)) {
    const [taken = '', first = ''] = leading.exec(rest) || [];
    const takesRest = all.length === count - 1 && taken !== rest;
    all.push(takesRest ? rest.replace(new RegExp(`${blank}+$`), '') : first);
    rest = rest.slice(taken.length);
  }
  return escapes ? all.map((each) => each.replace(/\\(.)/gs, '$1')) : all;
}
