import { inOrder } from '../edits.ts';
import type { Edit, FilePart } from '../rewrite.ts';
import type { File } from './file.ts';
import { importEdits } from './imports/import-edits.ts';
import { unusedIn } from './unused.ts';

/** The parts' edits, with the imports that they need and without those that they leave unused. */
export function fileEdits(parts: readonly FilePart[], file: File): Edit[] {
  const imports = parts.flatMap((part) => part.imports);
  return inOrder([...importEdits(imports, unusedIn(parts, file), file), ...parts.flatMap(({ edits }) => edits)]);
}
