import { readPosixBracket } from './pattern-bracket.ts';
import type { PatternNode } from './pattern-tree.ts';
import { WORD_CHARACTER } from './word.ts';

/** A POSIX regular expression as a tree. */
export interface PosixPattern {
  branches: PatternNode[][];
  /** An operator in a place where tools disagree on its meaning. The tree holds grep's. */
  unportable?: string;
}

interface PatternReader {
  rest: string;
  extended: boolean;
  ignoreCase: boolean;
  groups: number;
  /** The groups that a back-reference may name here. */
  closed: number[];
  unportable?: string;
}

/** Parses a basic or extended regular expression with GNU's extensions. Throws a `SyntaxError` where grep would fail. */
export function parsePosixPattern(rest: string, { extended = false, ignoreCase = false } = {}): PosixPattern {
  const reader: PatternReader = { rest, extended, ignoreCase, groups: 0, closed: [] };
  const branches = readPatternBranches(reader, 0);
  return reader.unportable === undefined ? { branches } : { branches, unportable: reader.unportable };
}

/** The next token as an extended pattern would spell it, and its length as it is written. */
function peekPatternToken({ rest, extended }: PatternReader): [token: string, length: number] {
  const [written = ''] = /^\\?./su.exec(rest) || [];
  if (extended || !/^\\?[(){|+?]$/.test(written)) return [written, written.length];
  return [written.length === 1 ? `\\${written}` : written.slice(1), written.length];
}

function takePatternToken(reader: PatternReader, wanted: string): boolean {
  const [token, length] = peekPatternToken(reader);
  if (token === wanted) reader.rest = reader.rest.slice(length);
  return token === wanted;
}

function readPatternBranches(reader: PatternReader, depth: number): PatternNode[][] {
  if (depth > 200) throw new SyntaxError('regular expression too big');
  const branches: PatternNode[][] = [];
  const before = reader.closed;
  const closed: number[] = [];
  do {
    const branch: PatternNode[] = [];
    reader.closed = [...before];
    while (!['', '|', depth > 0 ? ')' : ''].includes(peekPatternToken(reader)[0])) {
      branch.push(readPatternRepeat(reader, branch) || readPatternAtom(reader, branch, depth));
    }
    branches.push(branch);
    closed.push(...reader.closed);
  } while (takePatternToken(reader, '|'));
  reader.closed = [...new Set(closed)];
  return branches;
}

/** Takes the last node off the branch if an operator that repeats it comes next. */
function readPatternRepeat(reader: PatternReader, branch: PatternNode[]): PatternNode | undefined {
  const [token, length] = peekPatternToken(reader);
  if (!['*', '+', '?', '{'].includes(token)) return undefined;
  const last = branch[branch.length - 1];
  if (!last || last.kind === 'anchor') {
    const isLeading = !last || last.source === '^';
    if (reader.extended || token !== '*' || !isLeading) reader.unportable = token;
    if (!reader.extended && branch.every((node) => node.kind === 'anchor')) return undefined;
  } else if (last.kind === 'repeat' && !reader.extended) reader.unportable = token;

  let [min, max] = [token === '+' ? 1 : 0, token === '?' ? 1 : Infinity];
  let written = length;
  if (token === '{') {
    const interval = (reader.extended ? /^\{(\d*)(,?)(\d*)\}/ : /^\\\{(\d*)(,?)(\d*)\\\}/).exec(reader.rest);
    if (!interval && reader.extended) {
      reader.unportable = token;
      return undefined;
    }
    const [whole = '', low = '', comma = '', high = ''] = interval || [];
    [min, max, written] = [Number(low), comma ? Number(high || Infinity) : Number(low), whole.length];
    if (low + comma === '' || min > max || Number(high || low) > 32767) throw new SyntaxError('invalid interval');
  }
  reader.rest = reader.rest.slice(written);
  return { kind: 'repeat', item: branch.pop() || { kind: 'group', branches: [[]] }, min, max };
}

function readPatternAtom(reader: PatternReader, branch: readonly PatternNode[], depth: number): PatternNode {
  const [token, length] = peekPatternToken(reader);
  const bracket = token === '[' ? readPosixBracket(reader.rest, reader.ignoreCase) : undefined;
  reader.rest = reader.rest.slice(bracket ? bracket.length : length);
  if (bracket || token === '.') return { kind: 'set', source: bracket ? bracket.source : token };
  if (token === '\\') throw new SyntaxError('trailing backslash');
  if (token === '(') {
    const number = ++reader.groups;
    const branches = readPatternBranches(reader, depth + 1);
    if (!takePatternToken(reader, ')')) throw new SyntaxError('unmatched (');
    reader.closed.push(number);
    return { kind: 'group', branches, number };
  }
  if (token === ')') {
    if (!reader.extended) throw new SyntaxError('unmatched )');
    reader.unportable = token;
  }
  if (token === '^' || token === '$') {
    const isAtEdge = token === '^' ? branch.length === 0 : ['', '|', ')'].includes(peekPatternToken(reader)[0]);
    if (reader.extended || isAtEdge) return { kind: 'anchor', source: token };
  }
  if (/^\\[1-9]/.test(token)) {
    const number = Number(token.slice(1));
    if (!reader.closed.includes(number)) throw new SyntaxError('invalid back reference');
    return { kind: 'backreference', number };
  }
  return gnuPatternEscape(token) || { kind: 'character', text: token.replace(/^\\/, '') };
}

function gnuPatternEscape(token: string): PatternNode | undefined {
  const word = WORD_CHARACTER;
  const sets: Record<string, string> = {
    '\\w': word,
    '\\W': `[^${word.slice(1)}`,
    '\\s': '[^\\S\\xa0\\u2007\\u202f\\ufeff]',
    '\\S': '[\\S\\xa0\\u2007\\u202f\\ufeff]',
  };
  const anchors: Record<string, string> = {
    '\\`': '^',
    "\\'": '$',
    '\\<': `(?<!${word})(?=${word})`,
    '\\>': `(?<=${word})(?!${word})`,
    '\\b': `(?:(?<!${word})(?=${word})|(?<=${word})(?!${word}))`,
    '\\B': `(?:(?<=${word})(?=${word})|(?<!${word})(?!${word})(?=.|$)(?<=^|.))`,
  };
  const source = sets[token] || anchors[token];
  return source === undefined ? undefined : { kind: token in sets ? 'set' : 'anchor', source };
}
