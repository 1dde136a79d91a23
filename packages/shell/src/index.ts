export { expandBraces } from './braces.ts';
export { parseCommand } from './parse.ts';
export * from './tree.ts';
export { holesOf, listsOf, visit, type HolePlace } from './visit.ts';
export { hasGlob, plainText, unquotedText } from './word-facts.ts';
