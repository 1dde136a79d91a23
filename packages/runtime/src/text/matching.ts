import { toolFailure } from '../tool-failure.ts';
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
  const regexes = `${patterns}`.split('\n').map((pattern) => compileGrepPattern(pattern, options));
  return (line) => regexes.some((regex) => regex.test(line)) !== Boolean(options.invert);
}

function compileGrepPattern(pattern: string, options: MatchingOptions): RegExp {
  try {
    const branches = options.fixed
      ? [[...pattern].map((text): PatternNode => ({ kind: 'character', text }))]
      : parsePosixPattern(pattern, options).branches;
    let source = patternSource(branches);
    if (options.wholeLine) source = `^(?:${source})$`;
    // V8 also tries an empty match between the halves of an astral character, which `(?<=^|.)` rules out.
    else if (options.wholeWord) source = `(?<=^|.)(?<!${WORD_CHARACTER})(?:${source})(?!${WORD_CHARACTER})`;
    return new RegExp(source, options.ignoreCase ? 'isu' : 'su');
  } catch (error) {
    throw error instanceof SyntaxError ? toolFailure('grep', 2, `grep: ${error.message}\n`) : error;
  }
}
