export { applyEdits } from './edits.ts';
export { partsOf } from './file/joint.ts';
export { createFixer, type Fixer } from './fixer.ts';
export type * from './rewrite.ts';
