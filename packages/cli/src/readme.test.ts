import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { project, ROOT } from '../test/project.ts';

const blockAfter = (mark) => new RegExp(`(?<=<!-- ${mark} -->[^]*?^\`\`\`\\w+\\n)[^]*?(?=^\`\`\`$)`, 'm');

const SURROUNDINGS = `import { exec, execSync } from 'node:child_process';
import { promisify } from 'node:util';

const execAsync = promisify(exec);
const [ref, name] = process.argv.slice(2);
// The example:
`;

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const block = (page, mark) => blockAfter(mark).exec(read(page))[0];

function expectShown(page, mark, code) {
  if (process.env.UPDATE_DOCS)
    writeFileSync(
      join(ROOT, page),
      read(page).replace(blockAfter(mark), () => code),
    );
  expect(block(page, mark)).toBe(code);
}

test('README.md shows what --fix writes (UPDATE_DOCS=1 rewrites it)', () => {
  const sample = project({ 'a.mjs': SURROUNDINGS + block('README.md', 'before') });
  sample.run('--fix');
  const [, fixed] = sample.read('a.mjs').split('// The example:\n');
  expectShown('README.md', 'after', fixed);
  expect(fixed).not.toMatch(/execSync|execAsync/);
});

test.each([
  ['README.md', 'release'],
  ['docs/convert.md', 'scripts/pack'],
])('%s shows what convert writes (UPDATE_DOCS=1 rewrites it)', (page, name) => {
  const sample = project({ 'package.json': { engines: { node: '>=24' } }, [`${name}.sh`]: block(page, 'script') });
  expect(sample.run('convert', `${name}.sh`).status).toBe(0);
  expectShown(page, 'converted', sample.read(`${name}.mts`));
});
