import { chmodSync } from 'node:fs';
import { Linter } from 'eslint';
import plugin from '../../../eslint-plugin/src/index.ts';
import { project } from '../../test/project.ts';

const WRAPPER =
  "const { execSync } = require('node:child_process');\nexports.say = (command) => execSync(command, { encoding: 'utf8' });\n";
const caller = (name, comment = '') =>
  `const { say } = require('./say.js');\nconst ${name} = process.argv[2];\n${comment}console.log(say(\`git rev-parse --sq-quote "\${${name}}"\`));\n`;
const FILES = {
  'package.json': { private: true },
  'say.js': WRAPPER,
  'a.js': caller('file'),
  'b.js': caller('folder'),
};
const NAMES = ['a.js', 'b.js', 'say.js'];
const isAsWritten = ({ read }) => NAMES.every((name) => read(name) === FILES[name]);

describe('a wrapper and its callers', () => {
  test('change together, in a patch as in place, and only once', () => {
    const { run, exec, node, read } = project(FILES);
    const { stdout } = run('--diff');
    expect(stdout.match(/(?<=^\+\+\+ b\/).*/gm)).toEqual(NAMES);
    exec('git', ['apply'], { input: stdout });
    expect([read('say.js').includes('execSync'), node('a.js', '$x y')]).toEqual([false, " '$x y'\n\n"]);
    expect(run('--diff')).toMatchObject({ status: 0, stdout: '' });
  });

  test('wait for the files that were not given, which are named', () => {
    const made = project(FILES);
    expect(made.run('--fix', 'a.js').stdout).toContain('Give these too:\n  b.js say.js\n');
    expect(isAsWritten(made)).toBe(true);
  });

  test('wait for a file that cannot be written', () => {
    const made = project(FILES);
    chmodSync(made.path('b.js'), 0o444);
    expect(made.run('--fix').stdout).toContain('b.js would have to change too, and cannot be written');
    expect(isAsWritten(made)).toBe(true);
  });

  test.each([
    ['ignored by the config', { 'debash.config.json': { ignores: ['b.js'] } }],
    ['ignored by git', { '.gitignore': 'b.js\n' }],
    ['under a disable comment', { 'b.js': caller('folder', '// eslint-disable-next-line\n') }],
    ['broken', { 'b.js': `${caller('folder')}function (` }],
  ])('keep their shell where one caller is %s, and the other is quoted', (_, more) => {
    const { run, read, node } = project({ ...FILES, ...more });
    run('--fix');
    expect([read('say.js'), read('b.js')]).toEqual([WRAPPER, { ...FILES, ...more }['b.js']]);
    expect(node('a.js', '$x y')).toBe(" '$x y'\n\n");
  });

  test('are all taken back for a type error in one of them', () => {
    const wrapper =
      "import { execSync } from 'node:child_process';\nexport function say(command: string) {\n  return execSync(command);\n}\n";
    const use = (name) =>
      `import { say } from './say';\nexport const show = (${name}: string) => say(\`git rev-parse --sq-quote "\${${name}}"\`);\n`;
    const { run, read } = project({
      'package.json': { private: true },
      'tsconfig.json': {
        compilerOptions: { strict: true, target: 'es2020', module: 'commonjs', lib: ['es2020'], types: [] },
      },
      // These declarations lack `execFileSync`.
      'node.d.ts': "declare module 'node:child_process' { export function execSync(command: string): string; }\n",
      'say.ts': wrapper,
      'a.ts': use('file'),
    });
    expect(run('--fix', '--runtime', 'never').stdout).toContain('taken back: it would add a type error to say.ts');
    expect([read('say.ts'), read('a.ts')]).toEqual([wrapper, use('file')]);
  });

  test('are left to the command by an editor', () => {
    const { root, path } = project(FILES);
    const [message] = new Linter({ cwd: root }).verify(FILES['a.js'], [plugin.configs.recommended], path('a.js'));
    expect(message.message).toMatch(/`npx debash --fix` can rewrite it, together with 2 other files\.$/);
    expect(message.fix ?? message.suggestions).toBeUndefined();
  });

  test('are one question', () => {
    const { runWith, read } = project(FILES);
    const { stdout } = runWith({ input: 'y\n' }, '--fix', '--interactive');
    expect(stdout.match(/Make this change\?|(?<=^@@ )\w+\.js/gm).sort()).toEqual(['Make this change?', ...NAMES]);
    expect(read('say.js')).toContain('execFileSync');
  });
});

describe('--interactive', () => {
  const source = `const { execSync } = require('node:child_process');\n${[...'abc']
    .map((name) => `exports.${name} = (id) => execSync(\`git ${name} "\${id}"\`);\n`)
    .join('')}`;

  test.each([
    ['n\nwhat\nY\nno\n', 'b'],
    ['n\na\n', 'bc'],
    ['y\nq\n', 'a'],
    ['y\n', 'a'],
  ])('given %j rewrites %s', (input, expected) => {
    const { runWith, read } = project({ 'a.js': source });
    runWith({ input }, '--fix', '--interactive');
    expect(
      read('a.js')
        .match(/(?<=\[')\w/g)
        .join(''),
    ).toBe(expected);
  });
});

describe('a small helper', () => {
  const source = (name) =>
    `const { execSync } = require('node:child_process');\nconst ${name} = 2;\nconsole.log(${name}, execSync('git --version | sort | tail -n 2', { encoding: 'utf8' }));\n`;

  test('is written into the file once, also over several runs and past a name that is taken', () => {
    const { run, read, write, node, list } = project({ 'a.js': source('lines') });
    const before = node('a.js');
    run('--fix');
    expect(node('a.js')).toBe(before);
    write({ 'a.js': read('a.js').replaceAll("'", '"') + source('other') });
    run('--fix', '--runtime', 'never');
    expect(
      read('a.js')
        .match(/^function \w+|execSync/gm)
        .sort(),
    ).toEqual(['function splitLines', 'function unlines']);
    expect([node('a.js'), list()]).toEqual([before + before, ['a.js', 'package.json']]);
  });

  test('goes into a copy where many files of a folder need it', () => {
    const { run, read } = project(Object.fromEntries([...'abcd'].map((name) => [`${name}.js`, source('count')])));
    run('--fix');
    expect(read('d.js')).toContain("require('./debash-runtime.js')");
    expect(read('d.js')).not.toContain('function');
  });
});

test.each([
  ['eslint.config.mjs', "add this to eslint.config.mjs:\n  { ignores: ['**/debash-runtime*'] }\n"],
  ['.eslintrc.json', 'add this to .eslintignore:\n  debash-runtime*\n'],
])('a project with %s is told how to tidy the files and ignore the copy', (config, entry) => {
  const source = 'require(\'child_process\').execSync(`npm view "${process.argv[2]}"`);\n';
  const { stdout } = project({ [config]: '', 'my app.js': source }).run('--fix');
  expect(stdout).toContain("\n  npx eslint --fix 'my app.js'\n");
  expect(stdout).toContain(entry);
});
