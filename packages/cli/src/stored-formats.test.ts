import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { project, ROOT } from '../test/project.ts';

/** A package with a config, and with the fixed file, the copy and the baseline that debash 0.1.0 (e4aee15) wrote. */
function stored() {
  const made = project();
  cpSync(join(ROOT, 'fixtures/stored'), made.root, { recursive: true });
  return made;
}

const PRINTED = '[a $b]\n3\n4\n\n';

test('the baseline hides what it hid, and no more', () => {
  const { run, write, read, messages } = stored();
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining('in the baseline') });
  write({ 'recorded.js': `${read('recorded.js')}exports.show = (ref) => execSync(\`git show \${ref}\`);\n` });
  expect(messages().map(({ line }) => line)).toEqual([7]);
});

test('the config sets a severity, an ignored folder, a wrapper and an escaper', () => {
  const { messages, checked } = stored();
  const found = messages('--no-baseline').map(({ line, ruleId, severity }) => `${line} ${ruleId} ${severity}`);
  expect(found).toEqual(expect.arrayContaining(['4 debash/no-unescaped-interpolation 2', '6 debash/no-bashism 1']));
  expect(found.filter((each) => each.startsWith('5 '))).toEqual([]);
  expect(checked()).toEqual(['fixed.js', 'recorded.js']);
});

test('the copy counts as unedited, grows in its folder, and still serves the code that imports it', () => {
  const { run, write, read, node, list } = stored();
  const fixed = read('fixed.js');
  expect(node('fixed.js', 'a $b')).toBe(PRINTED);
  write({
    'new.js': "console.log(require('child_process').execSync('seq 2 | gzip | gunzip | tail -n 1').toString());\n",
  });
  expect(run('--fix', 'new.js').stdout).toContain('Updated lib/debash-runtime.js');
  expect([node('fixed.js', 'a $b'), node('new.js'), read('fixed.js')]).toEqual([PRINTED, '2\n\n', fixed]);
  expect(list().filter((name) => name.includes('debash-runtime'))).toEqual(['lib/debash-runtime.js']);
});
