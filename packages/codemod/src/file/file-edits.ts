import { inOrder } from '../edits.ts';
import type { Edit, FilePart } from '../rewrite.ts';
import type { File } from './file.ts';
import { importEdits } from './imports/import-edits.ts';
import { laidOut } from './layout/lay-out.ts';
import { unusedIn } from './unused.ts';

/** The parts' edits, laid out, with the imports that they need and without those that they leave unused. */
export function fileEdits(parts: readonly FilePart[], file: File): Edit[] {
  const imports = parts.flatMap((part) => part.imports);
  const edits = [...importEdits(imports, unusedIn(parts, file), file), ...parts.flatMap((part) => part.edits)];
  return laidOut(inOrder(edits), file);
}
