import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { RULE_TABLE } from '@debash/rules';
import { ROOT } from '../../packages/cli/test/project.ts';
import { generatedPages } from './pages.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

test.each(Object.entries(generatedPages(ROOT)))('%s is current; `npm run docs` makes it so', (path, text) => {
  expect(read(path)).toBe(text);
});

const PAGES = [
  'README.md',
  'packages/runtime/README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
  ...RULE_TABLE.map(({ name }) => `rules/${name}/README.md`),
];

const withoutBlocks = (page) => read(page).replace(/^```[^]*?^```/gm, '');

function anchorsOf(page) {
  const headings = withoutBlocks(page).match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test.each(PAGES)('each link of %s leads to a file, and to a heading in it', (page) => {
  const links =
    withoutBlocks(page)
      .replace(/`[^`\n]*`/g, '')
      .match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  const isBroken = (link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  };
  expect(links.filter(isBroken)).toEqual([]);
});
