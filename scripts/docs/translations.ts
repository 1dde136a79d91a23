// Run by `npm run docs`, in the root of the repository.
import { writeFileSync } from 'node:fs';
import { TRANSLATIONS_FILE, translationsPage } from './translations-page.ts';

writeFileSync(TRANSLATIONS_FILE, translationsPage());
