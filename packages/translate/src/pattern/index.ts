export { lineTest } from './line-test.ts';
export type { Dialect } from './parse.ts';
export { regexOf, translatePattern, type PatternOptions, type TranslatedPattern } from './translate.ts';
export { isAnchored } from './tree.ts';
