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

test('the first example shows what --fix writes (UPDATE_DOCS=1 rewrites it)', () => {
  const text = readFileSync(PATH, 'utf8');
  const sample = project({ 'a.mjs': SURROUNDINGS + blockAfter('before').exec(text)[0] });
  sample.run('--fix');
  const [, fixed] = sample.read('a.mjs').split('// The example:\n');
  if (process.env.UPDATE_DOCS)
    writeFileSync(
      PATH,
      text.replace(blockAfter('after'), () => fixed),
    );
  expect(blockAfter('after').exec(readFileSync(PATH, 'utf8'))[0]).toBe(fixed);
  expect(fixed).not.toMatch(/execSync|execAsync/);
});
