import { utimesSync } from 'node:fs';
import { project } from '../../cli/test/project.ts';
import { createProject, interpolationsOf, knownStrings, textOf, walk } from './index.ts';
import { createModuleGraph } from './scan/index.ts';

const IMPORT = "import { execSync } from 'node:child_process';\n";
const WRAPPER = `${IMPORT}export const sh = (command) => execSync(command);`;
const CALL = 'sh(`du ${folder}`);';

/** The route of each unescaped value of the first file to the shell. */
function routes(files, options) {
  const [[name, text]] = Object.entries(files);
  const path = project(files).path(name);
  return routesIn(createProject(options), path, text);
}

function routesIn(analysis, path, text) {
  if (!analysis.mayMatter(path, text)) return [];
  return analysis.callSites(analysis.open(path, text)).flatMap((site) => {
    const route = [...site.via.map(({ name }) => name), site.api.name].join(' ');
    return interpolationsOf(site).map(({ value }) => `${value.node.getText()}: ${route}`);
  });
}

test.each([
  "const sh = require('child_process').execSync;",
  "const { execSync: sh } = await import('node:child_process');",
  "import cp = require('child_process'); const sh = cp['execSync'];",
  "import * as cp from 'child_process'; let sh; if (ready) sh = cp.execSync;",
  "import cp from 'child_process'; const tools = { run: cp.execSync }; const sh = tools.run.bind(tools);",
  "import { createRequire } from 'module'; const sh = createRequire(url)('child_process').execSync;",
  "const sh = Object.assign({}, require('child_process')).execSync;",
  "const cp = __importStar(require('child_process')); const sh = (0, cp.execSync);",
])('finds the function in %s', (setup) => {
  expect(routes({ 'main.ts': setup + CALL })).toEqual(['folder: execSync']);
});

test.each([
  ['a relative import', { 'main.ts': `import { sh } from './lib/sh.js';${CALL}`, 'lib/sh.ts': WRAPPER }],
  [
    'a barrel',
    { 'main.js': `import { sh } from './lib';${CALL}`, 'lib/index.js': "export * from './sh';", 'lib/sh.js': WRAPPER },
  ],
  [
    'require',
    {
      'main.js': `const sh = require('./sh');${CALL}`,
      'sh.js': "module.exports = (c) => require('child_process').execSync(c);",
    },
  ],
  [
    'tsconfig paths',
    {
      'src/main.ts': `import { sh } from '@/sh';${CALL}`,
      'src/sh.ts': WRAPPER,
      'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    },
  ],
  [
    'a workspace package',
    {
      'apps/main.ts': `import { sh } from '@acme/sh';${CALL}`,
      'package.json': { workspaces: ['libs/*'] },
      'libs/sh/package.json': { name: '@acme/sh', exports: { '.': { import: './dist/index.js' } } },
      'libs/sh/src/index.ts': WRAPPER,
    },
  ],
  [
    'a cycle of imports',
    {
      'main.js': `import { sh } from './a.js';${CALL}`,
      'a.js': "export * from './b.js';",
      'b.js': `import './a.js';${WRAPPER}`,
    },
  ],
])('follows a wrapper through %s', (_, files) => expect(routes(files)).toEqual(['folder: sh execSync']));

test('follows methods of an injected class, through several layers', () => {
  const files = {
    'main.ts':
      "import { Git } from './git'; export class A { constructor(private git: Git) {} f(ref: string) { this.git.run(`show ${ref}`); } }",
    'git.ts':
      "import { sh } from './sh'; export class Git { run(args: string) { return retry(() => sh(`git ${args}`)); } }",
    'sh.ts': WRAPPER,
  };
  expect(routes(files)).toEqual(['ref: git.run sh execSync']);
});

test('takes wrappers and escapers from the config', () => {
  const files = { 'main.js': "import { sh, safe } from 'tools'; sh(host, `du ${folder} ${safe(name)}`);" };
  const options = {
    wrappers: [{ name: 'sh', from: 'tools', argument: 1 }],
    escapers: [{ name: 'safe', from: 'tools' }],
  };
  expect(routes(files, options)).toEqual(['folder: sh sh']);
});

test('a file whose imports only run commands of their own is not worth parsing', () => {
  const { path } = project({ 'git.js': `${IMPORT}export const head = () => execSync('git log');`, 'sh.js': WRAPPER });
  const matters = (text) => createProject().mayMatter(path('main.js'), text);
  expect([matters("import { head } from './git.js';"), matters("import { sh } from './sh.js';")]).toEqual([
    false,
    true,
  ]);
});

test('a long-lived graph notices that another file has changed', () => {
  const text = `import { sh } from './sh.js';${CALL}`;
  const { path, write } = project({ 'sh.js': 'export const sh = console.log;' });
  const graph = createModuleGraph({ longLived: true });
  const analysis = createProject({ graph });
  expect(routesIn(analysis, path('main.js'), text)).toEqual([]);
  write({ 'sh.js': WRAPPER });
  utimesSync(path('sh.js'), 1, 1);
  graph.revalidate();
  expect(routesIn(analysis, path('main.js'), text)).toEqual(['folder: sh execSync']);
});

test('a long-lived graph keeps what it knows of other files, until a file comes or goes', () => {
  const { path, write } = project({ 'a.js': "import './b.js'; import './c.js';", 'b.js': '' });
  const graph = createModuleGraph({ longLived: true });
  const before = graph.summaryOf(path('a.js'));
  expect(graph.reachesProcesses(path('a.js'))).toBe(false);
  write({ 'b.js': WRAPPER });
  graph.revalidate();
  expect([graph.summaryOf(path('a.js')) === before, graph.reachesProcesses(path('a.js'))]).toEqual([true, true]);
  write({ 'c.js': '' });
  utimesSync(path('.'), 1, 1);
  graph.revalidate();
  expect(graph.summaryOf(path('a.js')).imports).toEqual([path('b.js'), path('c.js')]);
});

test('a long-lived project parses a file once, whatever comes and goes around it', () => {
  const { path, write } = project({ 'app/package.json': '{}', 'app/a.js': "import 'x';" });
  const graph = createModuleGraph({ longLived: true });
  const analysis = createProject({ graph });
  const unit = analysis.open(path('app/a.js'), "import 'x';");
  graph.summaryOf(path('app/a.js'));
  const startsAfresh = (name, time) => {
    const { state } = graph;
    write({ [name]: '{}' });
    utimesSync(path('.'), time, time);
    graph.revalidate();
    return graph.state !== state;
  };
  expect([startsAfresh('notes.txt', 1), startsAfresh('tsconfig.json', 2)]).toEqual([false, true]);
  expect(analysis.open(path('app/a.js'), "import 'x';")).toBe(unit);
});

const times = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');

test.each([
  ['a cycle of values', 'let a = b, b = a + x; const f = () => f(); execSync(`du ${a} ${f()} ${x}`);'],
  ['a long chain', `const v0 = x;${times(3000, (at) => `const v${at + 1} = v${at};`)} execSync('du ' + v3000);`],
  [
    'doubling',
    `const v0 = x;${times(60, (at) => `const v${at + 1} = c ? v${at} + 'a' : v${at} + v${at};`)} execSync('du ' + v60);`,
  ],
  ['many branches', `let c = 'du';${times(300, (at) => `if (o${at}) c += ' -${at}';`)} execSync(c + x);`],
  [
    'wrappers that call each other',
    'const a = (cmd) => { b(cmd); execSync(cmd); }, b = (cmd) => a(cmd); a(`du ${x}`);',
  ],
])('ends on %s, and still reports the value', (_, code) =>
  expect(routes({ 'main.js': IMPORT + code })).not.toEqual([]),
);

test.each([
  ["let a = 'x'; if (c) a = 'y'; a += '!'; a", ['x!', 'y!']],
  ["let a = 'x'; a = 'y'; a", ['y']],
  ["const f = (a = 'x') => a; (c ? f() : f('y'))", ['x', 'y']],
  ["const o = { a: 'x' }; if (c) o.a = 'y'; o.a", ['x', 'y']],
  ["const o = { a: 'x' }; change(o); o.a", undefined],
  ["const list = ['x']; list.push('y'); list.join(' ')", undefined],
  ["let a = ''; while (c) a += 'x'; a", undefined],
  ["const o = { a: 'x', set(key, value) { this[key] = value; } }; o.a", undefined],
  ["const o = { a: 'x', load(given) { Object.assign(this, given); } }; o.a", undefined],
  ["const o = { a: 'x', __proto__: base }; o.b", undefined],
  ["const o = { p: { a: 'x' } }; Object.values(o).forEach((each) => (each.a = z)); o.p.a", undefined],
  ["const o = Object.assign({ a: 'x' }, { a: 'y' }); o.a", ['y']],
  ["const list = ['x']; list.push.apply(list, more); list.join()", undefined],
  ["const list = ['x']; Array.prototype.push.apply(list, more); list.join()", undefined],
  ["const list = ['x']; list.forEach((_, at, all) => (all[at] = z)); list.join()", undefined],
  ["const set = new Set(['x']); set.add(z); let a = 'x'; for (const each of set) a = each; a", undefined],
  ["let a = 'x'; for (const key in { y: 1 }) a = key; a", ['x', 'y']],
  [
    "class A { #a; set() { this.#a = 'x'; } get() { return this.#a; } } const f = () => new A().get(); (f())",
    undefined,
  ],
  ["class A { static a = 'x'; static get() { return this.a; } } A.a = z; (A.get())", undefined],
])('knows the strings of %s', (code, strings) => {
  let last;
  walk(createProject().open('/main.js', code).ast.statements.at(-1), (node) => void (last ??= node.expression));
  expect(knownStrings(textOf(last))).toEqual(strings);
});
