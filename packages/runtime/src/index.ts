export { lines, unlines } from './text/lines.ts';
export { CommandError, type Status } from './error.ts';
export { isBlank } from './text/blank.ts';
export { containing } from './text/containing.ts';
export { matching, type MatchingOptions } from './text/matching.ts';
export { parsePosixPattern, type PosixPattern } from './text/pattern-parser.ts';
export { patternSource, type PatternNode } from './text/pattern-tree.ts';
export { hasWord, WORD_CHARACTER } from './text/word.ts';
