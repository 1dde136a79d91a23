import { toolFailure } from '../tool-failure.ts';
import { backtracksLittle, linearMatcher } from './pattern-linear.ts';
import { parsePosixPattern } from './pattern-parser.ts';
import { patternSource, type PatternNode } from './pattern-tree.ts';
import { WORD_CHARACTER } from './word.ts';

/** How `matching` reads its patterns: grep's `-E`, `-F`, `-i`, `-w`, `-x` and `-v`. */
export interface MatchingOptions {
  extended?: boolean;
  fixed?: boolean;
  ignoreCase?: boolean;
  wholeWord?: boolean;
  wholeLine?: boolean;
  invert?: boolean;
}

/** A test for lines that match any of grep's patterns, given one to a line. A bad pattern throws status 2. */
export function matching(patterns: string, options: MatchingOptions = {}): (line: string) => boolean {
  const tests = `${patterns}`.split('\n').map((pattern) => compileGrepPattern(pattern, options));
  return (line) => tests.some((test) => test(line)) !== Boolean(options.invert);
}

function compileGrepPattern(pattern: string, options: MatchingOptions): (line: string) => boolean {
  try {
    const branches = options.fixed
      ? [[...pattern].map((text): PatternNode => ({ kind: 'character', text }))]
      : parsePosixPattern(pattern, options).branches;
    const [before, after] = grepBounds(options);
    const nodes: PatternNode[] = [
      { kind: 'anchor', source: before },
      { kind: 'group', branches },
      { kind: 'anchor', source: after },
    ];
    const flags = options.ignoreCase ? 'isu' : 'su';
    // Only a backtracking matcher can follow a back-reference, in grep too.
    if (!backtracksLittle(nodes) && !/\\[1-9]/.test(pattern.replace(/\\\\/g, ''))) return linearMatcher(nodes, flags);
    const regex = new RegExp(patternSource([nodes]), flags);
    return (line) => regex.test(line);
  } catch (error) {
    throw error instanceof SyntaxError ? toolFailure('grep', 2, `grep: ${error.message}\n`) : error;
  }
}

function grepBounds({ wholeLine, wholeWord }: MatchingOptions): [before: string, after: string] {
  if (wholeLine) return ['^', '$'];
  // V8 also tries an empty match between the halves of an astral character, which `(?<=^|.)` rules out.
  return wholeWord ? [`(?<=^|.)(?<!${WORD_CHARACTER})`, `(?!${WORD_CHARACTER})`] : ['', ''];
}
