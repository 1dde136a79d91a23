import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { RULE_TABLE } from '@debash/rules';
import { project, ROOT } from '../../packages/cli/test/project.ts';
import { generatedPages } from './pages.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

test.each(Object.entries(generatedPages(ROOT)))('%s is current; `npm run docs` makes it so', (path, text) => {
  expect(read(path)).toBe(text);
});

test('the README shows what --fix does to the sample project', () => {
  const [before, after] = [...read('README.md').matchAll(/```js\n([^]*?)```/g)].map(([, code]) => code);
  const sample = project();
  cpSync(join(ROOT, 'fixtures/sample'), sample.root, { recursive: true });
  expect(sample.read('lib/history.js')).toContain(before);
  expect(sample.run('--fix').status).toBe(0);
  expect(sample.read('lib/history.js')).toContain(after);
});

const PAGES = [
  'README.md',
  'packages/runtime/README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
  ...RULE_TABLE.map(({ name }) => `rules/${name}/README.md`),
];

test.each(PAGES)('each link of %s leads to a file', (page) => {
  const targets = [
    ...read(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
  ].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});
