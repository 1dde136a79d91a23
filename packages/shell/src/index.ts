export { parseCommand } from './parse.ts';
export * from './tree.ts';
export { holesOf, visit, type HolePlace, type Visitor, type WordRole } from './visit.ts';
export { hasGlob, plainText, unquotedText } from './word-facts.ts';
