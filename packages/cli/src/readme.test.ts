import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { project, ROOT } from '../test/project.ts';

const PATH = join(ROOT, 'README.md');
const blockAfter = (mark) => new RegExp(`(?<=<!-- ${mark} -->[^]*?^\`\`\`\\w+\\n)[^]*?(?=^\`\`\`$)`, 'm');

const SURROUNDINGS = `import { exec, execSync } from 'node:child_process';
import { promisify } from 'node:util';

const execAsync = promisify(exec);
const [ref, name] = process.argv.slice(2);
// The example:
`;

const block = (mark) => blockAfter(mark).exec(readFileSync(PATH, 'utf8'))[0];

function expectShown(mark, code) {
  if (process.env.UPDATE_DOCS)
    writeFileSync(
      PATH,
      readFileSync(PATH, 'utf8').replace(blockAfter(mark), () => code),
    );
  expect(block(mark)).toBe(code);
}

test('the first example shows what --fix writes (UPDATE_DOCS=1 rewrites it)', () => {
  const sample = project({ 'a.mjs': SURROUNDINGS + block('before') });
  sample.run('--fix');
  const [, fixed] = sample.read('a.mjs').split('// The example:\n');
  expectShown('after', fixed);
  expect(fixed).not.toMatch(/execSync|execAsync/);
});

test('the second shows what convert writes (UPDATE_DOCS=1 rewrites it)', () => {
  const sample = project({ 'release.sh': block('script') });
  expect(sample.run('convert', 'release.sh').status).toBe(0);
  expectShown('converted', sample.read('release.mts'));
});
