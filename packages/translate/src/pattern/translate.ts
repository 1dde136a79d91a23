import { patternSource, type PatternNode } from '@debash/runtime';
import { regex } from '../code/build.ts';
import type { Expression } from '../code/syntax.ts';
import { decline, isDeclined, mapAll, type Outcome } from '../outcome.ts';
import { backtracksBadly } from './backtracking.ts';
import { firstIsLongest, groupsAgree, repeatsEmptiness } from './extent.ts';
import { flagsFor } from './flags.ts';
import { parsePattern, type Dialect } from './parse.ts';
import {
  anchorLeadingText,
  forTesting,
  forWholeLine,
  isAlwaysWord,
  NO_WORD_AFTER,
  NO_WORD_BEFORE,
  tidy,
} from './simplify.ts';
import { everyNode, hasBackreference, hasFixedWidth, plainText, surround, widthOf, type Branches } from './tree.ts';

export interface PatternOptions {
  /** An `awk` pattern is the text between the slashes, or the value of a string. */
  dialect: Dialect;
  /** `test`: only whether it matches. `extent`: also where the match starts and ends. `groups`: also what each group took. */
  use: 'test' | 'extent' | 'groups';
  ignoreCase?: boolean;
  whole?: 'word' | 'line';
}

export interface TranslatedPattern {
  source: string;
  flags: string;
  branches: Branches;
  /** The one text that it matches, wherever that stands, if it is as plain as that. */
  text: string | undefined;
  /** Whether a match can be empty. JavaScript's `g` and `split` then differ from the tools. */
  matchesEmpty: boolean;
  groups: number;
  /** The group that stands for the match, where Perl's `\K` drops what comes before. */
  keptGroup: number | undefined;
}

/** A JavaScript regex that does what the pattern does, as far as `use` asks. Several patterns are alternatives. */
export function translatePattern(
  text: string | readonly string[],
  options: PatternOptions,
): Outcome<TranslatedPattern> {
  const { dialect, use, ignoreCase = false, whole } = options;
  const texts = typeof text === 'string' ? [text] : text;
  const parsed = mapAll(texts, (each) => parsePattern(each, dialect, ignoreCase));
  if (isDeclined(parsed)) return parsed;
  const subject = `the pattern \`${texts.join('|')}\``;
  let branches = tidy(parsed.flatMap((each) => each.branches));
  const refersBack = hasBackreference(branches);
  if (refersBack && texts.length > 1) return decline('back-references among several patterns are not translated');
  if (whole === 'word' && widthOf(branches).min === 0) return decline(`${subject} can match an empty word`);

  // Where the longest match is no word, GNU grep tries shorter ones, but not reliably after a line's first match.
  if (
    whole === 'word' &&
    use !== 'test' &&
    dialect !== 'perl' &&
    !hasFixedWidth(branches) &&
    !takesOnlyWords(branches)
  ) {
    return decline(`\`grep -o -w\` is erratic with ${subject}`);
  }

  if (whole === 'line') branches = forWholeLine(branches);
  if (whole === 'word') branches = bounded(branches, dialect);
  if (!refersBack) branches = use === 'test' ? forTesting(branches) : anchorLeadingText(branches);

  const expanded = refersBack ? branches.map(withoutBackreferences) : branches;
  if (backtracksBadly(expanded, ignoreCase)) return decline(`${subject} could take JavaScript ages on some lines`);
  if (use !== 'test' && !extentAgrees(expanded, refersBack, options)) {
    return decline(`JavaScript could find a shorter match for ${subject} than the longest, which POSIX takes`);
  }
  if (use === 'groups' && !groupsAgree(expanded)) {
    return decline(`JavaScript could fill the groups of ${subject} differently`);
  }
  const keptGroup = parsed[0]?.keptGroup;
  const kept = everyNode(expanded.flat()).find(
    (node) => node.kind === 'group' && keptGroup !== undefined && node.number === keptGroup,
  );
  return {
    source: patternSource(branches),
    flags: flagsFor(branches, ignoreCase),
    branches,
    text: branches.length === 1 && !ignoreCase ? plainText(branches.flat()) : undefined,
    matchesEmpty: widthOf(kept?.kind === 'group' ? kept.branches : expanded).min === 0,
    groups: everyNode(branches.flat()).filter((node) => node.kind === 'group' && node.number !== undefined).length,
    keptGroup,
  };
}

/** The pattern as a regex literal, with `g` or other further flags. */
export function regexOf({ source, flags }: TranslatedPattern, moreFlags = ''): Expression {
  return regex(source, [...moreFlags, ...flags].sort().join(''));
}

function takesOnlyWords(branches: Branches): boolean {
  return everyNode(branches.flat()).every(
    (node) => (node.kind !== 'set' && node.kind !== 'character') || isAlwaysWord(node),
  );
}

function bounded(branches: Branches, dialect: Dialect): Branches {
  return dialect === 'perl'
    ? surround({ kind: 'anchor', source: '(?<!\\w)' }, branches, { kind: 'anchor', source: '(?!\\w)' })
    : surround(NO_WORD_BEFORE, branches, NO_WORD_AFTER);
}

function extentAgrees(branches: Branches, refersBack: boolean, { dialect, ignoreCase = false }: PatternOptions) {
  if (dialect === 'perl') return !repeatsEmptiness(branches);
  return refersBack ? hasFixedWidth(branches) : firstIsLongest(branches, ignoreCase);
}

/** Lets each back-reference match whatever its group can, which is enough to judge width and cost. */
function withoutBackreferences(branch: PatternNode[]): PatternNode[] {
  const expand = (node: PatternNode): PatternNode => {
    if (node.kind === 'repeat') return { ...node, item: expand(node.item) };
    if (node.kind === 'group') return { ...node, branches: node.branches.map((each) => each.map(expand)) };
    if (node.kind !== 'backreference') return node;
    const group = branch.find((each) => each.kind === 'group' && each.number === node.number);
    return group && !hasBackreference([[group]]) ? group : node;
  };
  return branch.map(expand);
}
