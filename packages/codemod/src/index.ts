export { applyEdits } from './edits.ts';
export { createFixer, type Fixer } from './fixer.ts';
export type * from './rewrite.ts';
