import { patternSource, type PatternNode } from '@debash/runtime';
import { backtracksBadly } from './backtracking.ts';
import { repeatsEmptiness } from './extent.ts';
import { hasFixedWidth, type Branches } from './tree.ts';

/** A valid piece of a Perl pattern, or not, that JavaScript has no twin for. */
export class UntranslatedPerl extends Error {}

interface Reader {
  rest: string;
  groups: number;
}

const CONTROLS: Readonly<Record<string, string>> = {
  '\\t': '\t',
  '\\n': '\n',
  '\\r': '\r',
  '\\f': '\f',
  '\\e': '\x1b',
};

/** PCRE's `\s` holds only ASCII, like its `\d` and `\w`. */
const SETS: Readonly<Record<string, string>> = {
  '.': '.',
  '\\d': '\\d',
  '\\D': '\\D',
  '\\w': '\\w',
  '\\W': '\\W',
  '\\s': '[\\t-\\r ]',
  '\\S': '[^\\t-\\r ]',
};

/** Parses the part of PCRE that JavaScript shares. One `\K` outside any group makes what follows it the last group. */
export function parsePerlPattern(text: string): { branches: Branches; keptGroup?: number } {
  const reader = { rest: text, groups: 0 };
  const branches = readBranches(reader, 0);
  if (reader.rest === '') return { branches };
  if (branches.length > 1 || !take(reader, /^\\K/)) throw new UntranslatedPerl(reader.rest);
  const number = ++reader.groups;
  const kept = readBranches(reader, 0);
  if (reader.rest !== '' || kept.length > 1) throw new UntranslatedPerl('\\K');
  return { branches: [[...branches.flat(), { kind: 'group', branches: kept, number }]], keptGroup: number };
}

function take(reader: Reader, regex: RegExp): string | undefined {
  const token = regex.exec(reader.rest)?.[0];
  reader.rest = reader.rest.slice(token?.length ?? 0);
  return token;
}

function readBranches(reader: Reader, depth: number): Branches {
  if (depth > 50) throw new UntranslatedPerl('(');
  const branches: Branches = [];
  do {
    const branch: PatternNode[] = [];
    while (!/^(?:$|[|)]|\\K)/.test(reader.rest)) branch.push(readRepeat(reader, readAtom(reader, depth)));
    branches.push(branch);
  } while (take(reader, /^\|/));
  return branches;
}

function readRepeat(reader: Reader, item: PatternNode): PatternNode {
  const token = take(reader, /^(?:[*+?]|\{\d{1,3}(?:,\d{0,3})?\})/);
  if (token === undefined) return item;
  const bounds = { '*': '0,', '+': '1,', '?': '0,1' }[token] ?? token.slice(1, -1);
  const [low = '', high = low] = bounds.split(',');
  const [min, max] = [Number(low), Number(high || Infinity)];
  if (item.kind === 'anchor' || min > max) throw new UntranslatedPerl(token);
  return { kind: 'repeat', item, min, max, lazy: take(reader, /^\?/) !== undefined };
}

function readAtom(reader: Reader, depth: number): PatternNode {
  const token = take(reader, /^(?:\(\?(?::|<?[=!])|\[\^?\]?(?:\\.|[^\]\\])*\]|\\?.)/su) ?? '';
  if (token.startsWith('(')) return readGroup(reader, token, depth);
  if (['^', '$', '\\b'].includes(token)) return { kind: 'anchor', source: token };
  const source = token.length > 1 && token.startsWith('[') ? bracketSource(token) : SETS[token];
  if (source !== undefined) return { kind: 'set', source };
  if (/^(?:[*+?{[\\]|\\\w)$/.test(token) && !(token in CONTROLS)) throw new UntranslatedPerl(token);
  return { kind: 'character', text: CONTROLS[token] ?? token.replace(/^\\/, '') };
}

function readGroup(reader: Reader, opener: string, depth: number): PatternNode {
  const number = opener === '(' ? ++reader.groups : undefined;
  const branches = readBranches(reader, depth + 1);
  if (!take(reader, /^\)/)) throw new UntranslatedPerl(opener);
  if (opener === '(' || opener === '(?:') return { kind: 'group', branches, number };
  const isRefusedByPcre = opener.includes('<') && !branches.every((branch) => hasFixedWidth([branch]));
  if (isRefusedByPcre || repeatsEmptiness(branches) || backtracksBadly(branches, true)) {
    throw new UntranslatedPerl(opener);
  }
  return { kind: 'anchor', source: `${opener}${patternSource(branches)})` };
}

function bracketSource(bracket: string): string {
  const opening = bracket.startsWith('[^') ? '[^' : '[';
  const inside = bracket.slice(opening.length, -1);
  if (/^$|^[:.=]|\[[:.=]|\\[dws]-.|.-\\[dws]|\\(?![dwstnrf])\w/s.test(inside)) throw new UntranslatedPerl(bracket);
  const members = inside.replace(/\\.|\]/gsu, (token) => {
    if (token === '\\s') return '\\t-\\r ';
    return /^\\[\w\\\]^-]/.test(token) ? token : token.replace(/^\\/, '').replace(']', '\\]');
  });
  return new RegExp(`${opening}${members}]`, 'u').source;
}
