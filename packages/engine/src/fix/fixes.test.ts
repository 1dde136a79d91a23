import { project } from '../../../cli/test/project.ts';

/** Spoils the rewrites of some commands, as a bug in the codemod would. */
jest.mock('../../../codemod/src/file/file-edits.ts', () => {
  const { fileEdits } = jest.requireActual('../../../codemod/src/file/file-edits.ts');
  const spoil = (text) => text.replace("'unparsed'", '(').replace("'unbound'", 'nowhere');
  return { fileEdits: (...given) => fileEdits(...given).map((edit) => ({ ...edit, text: spoil(edit.text) })) };
});

test('only the rewrites that spoil a file are taken back', () => {
  const calls = ['show', 'unparsed', 'log', 'unbound', 'tag'].map((word) => `execSync(\`git ${word} "\${id}"\`);\n`);
  const { run, read } = project({
    'a.js': `const { execSync } = require('node:child_process');\nconst id = process.argv[2];\n${calls.join('')}`,
  });
  const { stdout } = run('--fix');
  expect(read('a.js').match(/(?<=execFileSync\('git', \[')\w+/g)).toEqual(['show', 'log', 'tag']);
  expect(stdout).toMatch(/a\.js:4:1 +A rewrite was taken back: its result does not parse/);
  expect(stdout).toMatch(/a\.js:6:1 +A rewrite was taken back: it would leave `nowhere` undeclared/);
});
