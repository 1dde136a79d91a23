import { project, ROOT } from '../../../../cli/test/project.ts';

const HEAD = "const { exec, execSync } = require('child_process');\n";
const LONG = 'git log --no-merges --first-parent --date short --pretty oneline "${firstRevision}"';
const WORDS = ['log', '--no-merges', '--first-parent', '--date', 'short', '--pretty', 'oneline'].map(
  (word) => `'${word}'`,
);

/** Each source after `--fix`, without its import. */
function fixed(sources, more = {}) {
  const { run, read } = project({
    ...Object.fromEntries(sources.map((source, at) => [`${at}.js`, HEAD + source])),
    ...more,
  });
  run('--fix');
  return sources.map((_, at) => read(`${at}.js`).replace(/^.*\n/, ''));
}

describe('without Prettier', () => {
  const cases = [
    [
      'what fits on its line stays there, odd spacing and all',
      'exports.a = ref  =>  execSync( `git show "${ref}"` ).toString().trim().split( "," )\n',
      "exports.a = ref  =>  execFileSync( 'git', ['show', ref] ).toString().trim().split( \",\" )\n",
    ],
    [
      'an argument that had a line to itself becomes arguments that have',
      'exports.a = (ref) => execSync(\n  `git show "${ref}"`,\n  { cwd: "x" },\n)\n',
      "exports.a = (ref) => execFileSync(\n  'git',\n  ['show', ref],\n  { cwd: \"x\" },\n)\n",
    ],
    [
      'a line that has grown too long is broken at its depth, and its neighbours stay',
      `function a(firstRevision) {\n    var  x=1;\n    execSync(\`${LONG}\`);\n    x=2 ;\n}\n`,
      `function a(firstRevision) {\n    var  x=1;\n    execFileSync('git', [\n${[...WORDS, 'firstRevision'].map((word) => `        ${word},\n`).join('')}    ]);\n    x=2 ;\n}\n`,
    ],
    [
      'a callback keeps its lines',
      `exports.a = (firstRevision) => {\n  exec(\`${LONG}\`, (e, out) => {\n      console.log( out );\n  });\n};\n`,
      `exports.a = (firstRevision) => {\n  execFile('git', [${WORDS.join(', ')}, firstRevision], (e, out) => {\n      console.log( out );\n  });\n};\n`,
    ],
    [
      'a property is broken on its own',
      `module.exports = {\n  odd :1,\n  a: (firstRevision) => execSync(\`git log --no-merges --first-parent --all "\${firstRevision}"\`),\n  b :2\n};\n`,
      "module.exports = {\n  odd :1,\n  a: (firstRevision) =>\n    execFileSync('git', ['log', '--no-merges', '--first-parent', '--all', firstRevision]),\n  b :2\n};\n",
    ],
  ];
  let results;
  beforeAll(() => (results = fixed(cases.map(([, before]) => before))));
  test.each(cases.map(([name, , after], at) => [name, after, at]))('%s', (_, after, at) => {
    expect(results[at]).toBe(after);
  });

  test('an installed Prettier with no config does not outrank habits that it would not leave', () => {
    const [text] = fixed(['exports.a = (ref) => execSync(`git show "${ref}"`);\n'], {
      'package.json': { devDependencies: { prettier: '3' } },
    });
    expect(text).toContain("['show', ref]");
  });
});

describe('with Prettier', () => {
  const BODY = `
    async function* walk(firstRevision, folder) {
      for (;;) {
        if (execSync(\`${LONG}\`).length > 0) break;
        exec(\`${LONG}\`, (error, out) => {
          if (folder) { console.log(execSync(\`du --summarize --human-readable --apparent "\${folder}"\`), \`a
            b\`) }
        });
        yield execSync(\`npm view --json --registry https://example.org/registry "\${folder}"\`);
        [execSync(\`${LONG}\`)].forEach(console.log);
      }
    }
    class Tags { all = () => execSync('git tag | grep -v rc | sort | tail -n 2', { encoding: 'utf8' }).split('\\n'); }
    const pack = (folder) => execSync(\`tar c "\${folder}" | gzip > a.tgz\`);
    console.log(walk, Tags, pack);`;
  const IMPORT = "import { exec, execSync } from 'node:child_process';\n";

  test.each([
    ['.prettierrc', 'useTabs: true\nsemi: false\nprintWidth: 60\narrowParens: avoid\nendOfLine: crlf\n'],
    [
      'prettier.config.mjs',
      "const base = { singleQuote: true };\nexport default { ...base, tabWidth: 4, overrides: [{ files: '*.ts', options: { printWidth: 110 } }] };\n",
    ],
  ])('a project that passes with %s still passes, and so does the copy', (name, config) => {
    const { run, node, list, read, write } = project({
      [name]: config,
      'a.js': HEAD + BODY,
      'b.ts': IMPORT + BODY,
      'c.vue': `<script>\n${IMPORT}${BODY}\n</script>\n`,
    });
    const prettier = (flag) => node(`${ROOT}/node_modules/prettier/bin/prettier.cjs`, flag, '*.{js,ts,vue}');
    prettier('--write');
    run('--fix');
    for (const file of ['a.js', 'b.ts', 'c.vue']) expect(read(file)).not.toContain('git log');
    expect(list()).toContain('debash-runtime.js');
    expect(() => prettier('--check')).not.toThrow();
    write({ 'd.js': "const { shellSplit } = require('./debash-runtime.js');\n" });
    expect(run('--fix').stdout).toContain('Updated debash-runtime.js');
  });

  test('only changed statements are formatted, and the config is read and never run', () => {
    const source = 'exports.a = (ref) => {\n  odd( 1 );\n  execSync( `git show "${ref}"` );\n  odd( 2 );\n};\n';
    const [text] = fixed([source], {
      '.prettierrc.js': "process.exit(9);\nmodule.exports = require('shared-style');\n",
      'node_modules/shared-style/package.json': { main: 'style.json' },
      'node_modules/shared-style/style.json': { semi: false, plugins: ['absent'] },
    });
    expect(text).toBe('exports.a = (ref) => {\n  odd( 1 );\n  execFileSync("git", ["show", ref])\n  odd( 2 );\n};\n');
  });
});
