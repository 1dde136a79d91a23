// Run by `npm run docs`, in the root of the repository.
import { writeFileSync } from 'node:fs';
import { generatedPages } from './docs/pages.ts';

for (const [path, text] of Object.entries(generatedPages('.'))) writeFileSync(path, text);
