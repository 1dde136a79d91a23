import { parsePosixPattern, type PatternNode } from '@debash/runtime';
import { decline, isDeclined, type Outcome } from '../outcome.ts';
import { awkAsExtended } from './awk.ts';
import { parsePerlPattern, UntranslatedPerl } from './perl.ts';
import { characters, everyNode, hasBackreference, widthOf, type Branches } from './tree.ts';

export type Dialect = 'basic' | 'extended' | 'fixed' | 'perl' | 'awk';

export interface Parsed {
  branches: Branches;
  /** The group that stands for the match, where Perl's `\K` drops what comes before. */
  keptGroup?: number;
}

const LONGEST_PATTERN = 1000;

/** The time that the checks of a pattern take grows steeply with its depth. */
const DEEPEST_PATTERN = 10;

/** Parses one pattern. A bad one, or one that holds a piece whose meaning is not certain, is declined. */
export function parsePattern(text: string, dialect: Dialect, ignoreCase: boolean): Outcome<Parsed> {
  if (text.length > LONGEST_PATTERN) return decline('the pattern is too long to translate');
  if (dialect === 'fixed') return { branches: [characters(text)] };
  try {
    if (dialect === 'perl') return shallow(parsePerlPattern(text));
    const posix = dialect === 'awk' ? awkAsExtended(text) : text;
    if (isDeclined(posix)) return posix;
    const { branches, unportable } = parsePosixPattern(posix, { extended: dialect !== 'basic', ignoreCase });
    if (unportable !== undefined) return decline(`tools disagree on what \`${unportable}\` means in \`${text}\``);
    const parsed = shallow({ branches });
    if (isDeclined(parsed)) return parsed;
    const doubt = (dialect === 'awk' ? awkDoubtAbout(branches) : undefined) ?? doubtAbout(branches, ignoreCase);
    return doubt === undefined ? parsed : decline(`the pattern \`${text}\` has ${doubt}`);
  } catch (error) {
    if (error instanceof UntranslatedPerl) return decline(`\`${error.message}\` in a Perl pattern is not translated`);
    if (error instanceof SyntaxError) return decline(`the pattern \`${text}\` is not valid: ${error.message}`);
    throw error;
  }
}

function shallow(parsed: Parsed): Outcome<Parsed> {
  const depthOf = (node: PatternNode): number => {
    if (node.kind === 'repeat') return 1 + depthOf(node.item);
    return node.kind === 'group' ? 1 + Math.max(0, ...node.branches.flat().map(depthOf)) : 0;
  };
  const isDeep = parsed.branches.flat().some((node) => depthOf(node) > DEEPEST_PATTERN);
  return isDeep ? decline('the pattern is nested too deeply to translate') : parsed;
}

function doubtAbout(branches: Branches, ignoreCase: boolean): string | undefined {
  const nodes = everyNode(branches.flat());
  if (nodes.some((node) => node.kind === 'set' && hasUncertainRange(node.source, ignoreCase))) {
    return 'a range that depends on the locale';
  }
  if (nodes.some((node) => node.kind === 'repeat' && node.max > 1 && everyNode([node.item]).some(isAnyAnchor))) {
    return "a repeated anchor, which GNU's matcher does not always honour";
  }
  if (branches.some(hasInnerAnchor)) return 'a `^` or `$` in its middle';
  return hasBackreference(branches) && !branches.every(namesCertainGroups)
    ? 'a back-reference to a group that may be skipped or repeated'
    : undefined;
}

function awkDoubtAbout(branches: Branches): string | undefined {
  const loopsIn = (nodes: PatternNode[]) => everyNode(nodes).filter((node) => node.kind === 'repeat' && node.max > 1);
  const isNested = loopsIn(branches.flat()).some((node) => loopsIn([node]).length > 1);
  return isNested ? 'a repeat inside a repeat, with which mawk can miss a match' : undefined;
}

function isAnyAnchor(node: PatternNode): boolean {
  return node.kind === 'anchor';
}

/** Whether a `^` always has something before it, or a `$` after it. GNU's matchers do not agree on those. */
function hasInnerAnchor(branch: PatternNode[]): boolean {
  return branch.some((node, at) => {
    if (node.kind === 'group') return node.branches.some(hasInnerAnchor);
    if (node.kind !== 'anchor' || !['^', '$'].includes(node.source)) return false;
    return widthOf([node.source === '^' ? branch.slice(0, at) : branch.slice(at + 1)]).min > 0;
  });
}

function hasUncertainRange(source: string, ignoreCase: boolean): boolean {
  const members = source.replace(/^\[\^?|\]$|\\p\{\w+\}|\\u\w{4}-\\u\w{4}|\\t-\\r/g, '');
  return [...members.matchAll(/\\?(.)(?:-\\?(.))?/gsu)].some(([, low = '', high]) => {
    if (high === undefined) return false;
    const isPlain = /^(?:[a-z]{2}|[A-Z]{2}|[^A-\u{10ffff}]{2})$/u.test(low + high);
    return high > '\x7f' || (ignoreCase && !isPlain);
  });
}

/** A back-reference to a skipped group fails in POSIX, and matches nothing in JavaScript. */
function namesCertainGroups(branch: PatternNode[]): boolean {
  const certain = branch.flatMap((node) => (node.kind === 'group' ? [node.number] : []));
  return everyNode(branch).every((node) => node.kind !== 'backreference' || certain.includes(node.number));
}
