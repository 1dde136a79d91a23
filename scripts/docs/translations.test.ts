import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TRANSLATIONS_FILE, translationsPage } from './translations-page.ts';

test('the page of translations is current; `npm run docs` makes it so', () => {
  expect(readFileSync(join(__dirname, '../..', TRANSLATIONS_FILE), 'utf8')).toBe(translationsPage());
});
