import { Linter } from 'eslint';
import typescript from 'typescript-eslint';
import { project } from '../../cli/test/project.ts';
import plugin from '../../eslint-plugin/src/index.ts';

const IMPORT = "import { execSync } from 'node:child_process';\n";

/** What an editor makes of a statement, in a package that has no runtime yet. */
function fixed(code) {
  const source = `${IMPORT}${code}\n`;
  const { root, path } = project({ 'main.ts': source });
  const config = [plugin.configs.strict, { files: ['**/*.ts'], languageOptions: { parser: typescript.parser } }].flat();
  return new Linter({ cwd: root }).verifyAndFix(source, config, path('main.ts')).output.split('\n').slice(1).join('\n');
}

test('the option that chose the shell goes with the shell', () => {
  expect(fixed(`execSync('git add "a b"', { shell: '/bin/sh' });`)).toBe("execFileSync('git', ['add', 'a b']);\n");
});

test.each(["{ ...shared, shell: '/bin/sh' }", "{ shell: '/bin/sh', ...shared }"])(
  'the shell that %s names is turned off',
  (options) => {
    const code = `const shared = { shell: '/bin/bash' };\nexecSync('git add "a b"', ${options});`;
    expect(fixed(code)).toContain("execFileSync('git', ['add', 'a b'], { ...shared, shell: false });");
  },
);

test('only a list that may hold more than strings is converted', () => {
  const run = (list) => fixed(`const ids = ${list};\nconsole.log(ids);\nexecSync(\`git show \${ids.join(' ')}\`);`);
  expect(run('[1, 2]')).toContain("['show', ...ids.map(String)]");
  expect(run("['a', 'b']")).toContain("['show', ...ids]");
});
