import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { PRINTED, project, ROOT } from '../../test/project.ts';
import { createCompilation } from './compilation.ts';

/** A pipeline of processes, which needs the runtime. */
const CALL = "execSync('seq 4 | gzip | gunzip | tail -n 2', { encoding: 'utf8' })";
const COMMONJS = `const { execSync } = require('node:child_process');\nconsole.log(${CALL});\n`;
const ESM = `import { execSync } from 'node:child_process';\nconsole.log(${CALL});\n`;
/** It needs another of the runtime's exports. */
const MORE =
  "import { execSync } from 'node:child_process';\nconst last = process.argv[2] || '2';\nconsole.log(execSync(`seq \"${last}\" 2>&1`, { encoding: 'utf8' }));\n";
const copiesIn = (names) => names.filter((name) => name.includes('debash-runtime'));
const tsconfig = (options) => ({
  include: ['src'],
  compilerOptions: {
    strict: true,
    target: 'es2020',
    lib: ['es2020'],
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
    ...options,
  },
});

describe('the copy of the runtime', () => {
  test('is shared within a package, of one kind for each module system, and a second run changes nothing', () => {
    const names = ['a.js', 'lib/b.js', 'c.mjs', 'packages/d/index.js'];
    const { run, node, list, read } = project({
      ...Object.fromEntries(names.map((name, at) => [name, at < 2 ? COMMONJS : ESM])),
      'packages/d/package.json': { type: 'module' },
    });
    expect(run('--fix').stdout).toContain('Added debash-runtime.js, which the rewritten code imports.');
    expect(copiesIn(list())).toEqual(['debash-runtime.js', 'debash-runtime.mjs', 'packages/d/debash-runtime.js']);
    for (const name of names) expect([read(name).includes('execSync'), node(name)]).toEqual([false, PRINTED]);
    expect(run('--diff')).toMatchObject({ status: 0, stdout: '' });
  });

  test('draws a warning where git would ignore it', () => {
    expect(project({ '.gitignore': '*.js\n', 'a.cjs': COMMONJS }).run('--fix').stdout).toContain(
      'git ignores debash-runtime.js',
    );
  });

  test('is not made where the package depends on the runtime', () => {
    const { run, list, read } = project({ 'package.json': { dependencies: { '@debash/runtime': '*' } }, 'a.mjs': ESM });
    run('--fix');
    expect([copiesIn(list()), read('a.mjs')]).toEqual([[], expect.stringContaining("from '@debash/runtime'")]);
  });

  test('grows for later fixes and for imports written by hand, and comes back when deleted', () => {
    const { run, write, node, path, read } = project({ 'a.mjs': ESM });
    run('--fix');
    expect(read('debash-runtime.mjs')).not.toContain('shellSplit');
    write({
      'b.mjs': MORE,
      'c.mjs': "import { shellSplit as split } from './debash-runtime.mjs';\nconsole.log(split('a b')[1]);\n",
    });
    expect(run('--fix', 'b.mjs', 'c.mjs').stdout).toContain('Updated debash-runtime.mjs');
    const outputs = () => ['a.mjs', 'b.mjs', 'c.mjs'].map((name) => node(name));
    expect(outputs()).toEqual([PRINTED, '1\n2\n\n', 'b\n']);
    rmSync(path('debash-runtime.mjs'));
    run('--fix');
    expect(outputs()).toEqual([PRINTED, '1\n2\n\n', 'b\n']);
  });

  test('is never overwritten once edited, and no fix imports what it lacks', () => {
    const { run, write, node, read } = project({ 'a.mjs': ESM });
    run('--fix');
    const edited = `${read('debash-runtime.mjs')}// mine\n`;
    write({ 'debash-runtime.mjs': edited, 'b.mjs': MORE, 'c.mjs': ESM });
    expect(run('--fix').stdout).toContain('debash-runtime.mjs was edited');
    expect([read('debash-runtime.mjs'), node('b.mjs'), read('c.mjs')]).toEqual([edited, '1\n2\n\n', read('a.mjs')]);
  });

  test('goes where the config says, else where it is published, else with a warning', () => {
    const fixed = (files) => {
      const { run, list } = project({ 'lib/a.js': COMMONJS, ...files });
      const { stdout } = run('--fix');
      return [...copiesIn(list()), stdout.includes('Warning: "files" in package.json leaves out')];
    };
    expect(fixed({ 'debash.config.json': { runtime: 'vendor' } })).toEqual(['vendor/debash-runtime.js', false]);
    expect(fixed({ 'package.json': { files: ['lib'] } })).toEqual(['lib/debash-runtime.js', false]);
    expect(fixed({ 'package.json': { files: ['lib/a.js'] } })).toEqual(['debash-runtime.js', true]);
  });
});

test('new code follows the project’s Prettier settings', () => {
  const { run, read } = project({ 'a.mjs': ESM, '.prettierrc': 'semi: false\nuseTabs: true\nprintWidth: 50\n' });
  run('--fix');
  expect(read('a.mjs')).toMatch(/^\t+.*"seq"/m);
});

describe('TypeScript', () => {
  test('gets a copy inside its root that compiles, and keeps an error that it had', () => {
    const { run, list, read } = project({
      'package.json': { type: 'module' },
      'tsconfig.json': tsconfig({ module: 'nodenext', verbatimModuleSyntax: true, rootDir: 'src' }),
      'src/deep/a.ts': `${ESM}export const wrong: number = '';\n`,
    });
    expect(run('--fix').status).toBe(0);
    expect([copiesIn(list()), read('src/deep/a.ts')]).toEqual([
      ['src/debash-runtime.ts'],
      expect.stringContaining("'../debash-runtime.js'"),
    ]);
  });

  test('gets back the one rewrite that would add a type error', () => {
    const { run, read } = project({
      'package.json': { dependencies: { '@debash/runtime': '*' } },
      'tsconfig.json': tsconfig({ module: 'preserve' }),
      'src/runtime.d.ts': "declare module '@debash/runtime' {}\n",
      'src/a.ts': `${ESM.replace('execSync }', 'execSync, type ExecOptions }')}export type Options = ExecOptions;\n`,
    });
    expect(run('--fix')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(
        /src\/a\.ts:2:13 {2}A rewrite was taken back: it would add a type error to src\/a\.ts \(TS2305/,
      ),
    });
    expect(read('src/a.ts')).toContain(CALL);
  });

  test.each([
    ['es2015', /debash-runtime\.ts has `\/\/ @ts-nocheck`/, ['src/debash-runtime.ts']],
    ['es5', /taken back: debash-runtime\.ts needs a `target` of ES2015/, []],
  ])('with the target %s and a required variable is told about the copy', (target, message, copies) => {
    const { run, list } = project({
      'tsconfig.json': tsconfig({ module: 'commonjs', target }),
      // No env that the copy makes can have this.
      'src/env.d.ts': 'declare namespace NodeJS {\n  interface ProcessEnv {\n    STAGE: string;\n  }\n}\n',
      'src/a.ts':
        'import { execSync } from \'node:child_process\';\nconst pattern = process.argv[2];\nexecSync(`tar c "${pattern}" | gzip > a.tgz`);\n',
    });
    expect(run('--fix').stdout).toMatch(message);
    expect(copiesIn(list())).toEqual(copies);
  });

  test('is not checked without Node’s types', () => {
    const { path } = project({ 'tsconfig.json': { compilerOptions: { lib: ['es5'], types: [] } } });
    expect(createCompilation(path('tsconfig.json'), [path('a.ts')], new Map([[path('a.ts'), '']]))).toBe(
      '@types/node is not installed',
    );
  });
});
