import { project } from '../../../cli/test/project.ts';
import { createModuleGraph } from './index.ts';

/** What the first file imports, with a `?` before each guess. */
function summaryOf(files) {
  const [[name, text]] = Object.entries(files);
  const { path, root } = project(files);
  const { imports, guessed, unfollowed } = createModuleGraph().summarise(path(name), text);
  const found = imports.map((each) => (guessed.includes(each) ? '?' : '') + each.slice(root.length + 1));
  return { found, unfollowed };
}

const importing = (specifier) => `import { thing } from '${specifier}';`;
const paths = (map, more) => ({ compilerOptions: { paths: map }, ...more });

test.each([
  ['a folder, past a file of its name', { 'a.js': importing('./x/'), 'x.js': '', 'x/index.js': '' }, ['x/index.js']],
  [
    "a folder's main",
    {
      'a.js': importing('./tools'),
      'tools/package.json': { main: 'bin/run' },
      'tools/bin/run.js': '',
      'tools/index.js': '',
    },
    ['tools/bin/run.js'],
  ],
  [
    'the reference that includes the file',
    {
      'api/a.ts': importing('#lib/run'),
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.web.json' }, { path: './configs/api' }] },
      'tsconfig.web.json': paths({ '#lib/*': ['./web/*'] }, { include: ['web'] }),
      'configs/api/tsconfig.json': paths({ '#lib/*': ['../../api/*'] }, { include: ['../../api'] }),
      'web/run.ts': '',
      'api/run.ts': '',
    },
    ['api/run.ts'],
  ],
  [
    'paths beside a base that is not installed',
    {
      'a.ts': importing('runner'),
      'tsconfig.json': '// Ours.\n{ "extends": ["@absent/base", "./config/paths"], }',
      'config/paths.json': paths({ runner: ['../util/x.ts'] }),
      'util/x.ts': '',
    },
    ['util/x.ts'],
  ],
  [
    'baseUrl',
    { 'a.ts': importing('x'), 'tsconfig.json': { compilerOptions: { baseUrl: 'src' } }, 'src/x.ts': '' },
    ['src/x.ts'],
  ],
  ...['cjs', 'mjs'].map((extension) => [
    `the conditions of a .${extension} file that imports its own package`,
    {
      [`a.${extension}`]: importing('own/run'),
      'package.json': {
        name: 'own',
        exports: { './*': { browser: './web/*.js', node: { import: './m/*.mjs', require: './m/*.cjs' } } },
      },
      'web/run.js': '',
      'm/run.mjs': '',
      'm/run.cjs': '',
    },
    [`m/run.${extension}`],
  ]),
  [
    'private imports that point at a missing build',
    { 'a.ts': importing('#run'), 'package.json': { imports: { '#run': './dist/run.js' } }, 'src/run.ts': '' },
    ['src/run.ts'],
  ],
  [
    'a linked folder',
    {
      'app/a.js': importing('tools'),
      'app/package.json': { dependencies: { tools: 'file:../shared' } },
      'shared/package.json': { name: 'other', main: 'run.js' },
      'shared/run.js': '',
    },
    ['shared/run.js'],
  ],
  ['a unique tail', { 'a.ts': importing('~/util/run'), 'app/util/run.ts': '', 'app/run.ts': '' }, ['?app/util/run.ts']],
  ["a tail past the alias's name", { 'a.ts': importing('$core/run'), 'kit/run/index.ts': '' }, ['?kit/run/index.ts']],
  ['no tail that two files have', { 'a.ts': importing('@/run'), 'b/run.ts': '', 'c/run.ts': '' }, []],
  [
    'no tail for a dependency',
    { 'a.ts': importing('@kit/run'), 'package.json': { dependencies: { '@kit/run': '1' } }, 'kit/run.ts': '' },
    [],
  ],
  [
    'nothing from broken settings',
    { 'a.ts': importing('#x'), 'package.json': { imports: 5 }, 'tsconfig.json': { references: [null], extends: 1 } },
    [],
  ],
])('follows %s', (_, files, found) => expect(summaryOf(files).found).toEqual(found));

test.each([
  ["import { runCommand } from '#generated'; runCommand(`du ${dir}`);", ['#generated']],
  ["const tools = require('../build/shell.js'); tools.capture('du ' + dir);", ['../build/shell.js']],
  ["import { runCommand } from 'installed'; runCommand(`du ${dir}`);", []],
  ["import { format } from '#generated'; format(`du ${dir}`);", []],
  ["import { exec } from '#generated'; import { t } from '#words'; t('a'); exec(pattern);", []],
])('tells whether a lost import may be a wrapper: %s', (text, unfollowed) => {
  expect(summaryOf({ 'a.js': text }).unfollowed).toEqual(unfollowed);
});
