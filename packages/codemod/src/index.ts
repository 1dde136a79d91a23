export { applyEdits, inOrder } from './edits.ts';
export { fileEdits } from './file/file-edits.ts';
export { openFile } from './file/file.ts';
export { partsOf } from './file/joint.ts';
export { createFixer, type Fixer } from './fixer.ts';
export type * from './rewrite.ts';
