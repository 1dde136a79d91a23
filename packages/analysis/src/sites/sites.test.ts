import { createProject, interpolationsOf, linesOf } from '../index.ts';

const PRELUDE = "const cp = require('child_process');\n";

function sitesIn(code, path = '/main.ts') {
  const project = createProject();
  return project.callSites(project.open(path, PRELUDE + code));
}

/** Each unescaped value, after the outermost function that it goes through. */
const unescapedIn = (code) =>
  sitesIn(code).flatMap((site) =>
    interpolationsOf(site).map(({ value }) => `${site.via[0]?.name ?? site.api.name}: ${value.node.getText()}`),
  );

test.each([
  ['cp.execSync.call(cp, `du ${x}`);', 'execSync: x'],
  ['cp.execSync.apply(cp, [`du ${x}`]);', 'execSync: x'],
  ["require('bluebird').promisifyAll(cp).execAsync(`du ${x}`);", 'execAsync: x'],
  ["require('mz/child_process').exec(`du ${x}`);", 'exec: x'],
  ["cp.execFileSync('du', [x], Object.assign({}, { shell: true }));", 'execFileSync: x'],
  ["cp.execFileSync('sh', ['-c', '--', `du ${x}`]);", 'execFileSync: x'],
  ["cp.execFileSync(process.env.SHELL || 'sh', ['-c', `du ${x}`]);", 'execFileSync: x'],
  ["cp.execFileSync('cmd', ['/c', 'dir', x]);", 'execFileSync: x'],
  ["require('@actions/exec').exec('bash -c', [`du ${x}`]);", 'exec: x'],
  ['require(\'@actions/exec\').exec(`bash -c "du ${x}"`);', 'exec: x'],
  ["require('zx').$`bash -c ${`du ${x}`}`;", '$: x'],
  ['module.exports = { exec: cp.exec, up }; function up() { this.exec(`du ${x}`); }', 'exec: x'],
  ['const sh = (...args) => cp.execSync(...args); sh(`du ${x}`);', 'sh: x'],
  ['const sh = (...args) => cp.execSync.apply(cp, args); sh(`du ${x}`);', 'sh: x'],
  ['const sh = (text) => cp.execSync(text.trim()); sh(`du ${x}`);', 'sh: x'],
  ["cp.execFileSync('du', [x], y ? { shell: false } : { shell: true });", 'execFileSync: x'],
  ["const du = (args) => cp.execFileSync('du', args, { shell: true }); du([x]);", 'execFileSync: x'],
  ['export const run = (script) => cp.execSync(`npm run ${script}`);', 'execSync: script'],
  ["export const du = (args) => cp.execSync(`du ${args.join(' ')}`);", "execSync: args.join(' ')"],
  [
    "const sh = ({ command, dir }) => cp.execSync(`cd ${dir} && ${command}`); sh({ command: 'make', dir: x });",
    'execSync: dir',
  ],
])('finds the value in %s', (code, found) => expect(unescapedIn(code)).toEqual([found]));

test.each([
  ["sh('du', ['-s', x]); git('show', y);", ['sh: x', 'git: y']],
  ["sh('du', list); git(...others);", ['sh: list', 'git: others']],
  ["const list = ['-s']; list.push(x); sh('du', list); git(...list);", ['sh: x', 'git: x']],
  ["const list = ['-s', x]; git(...list);", ['git: x']],
  ["const list = [...others]; sh('du', list);", ['sh: others']],
  ["const list = ['-s']; if (c) list.push('-h'); sh('du', list); git(...list);", []],
  [
    "const { shellQuote } = require('@debash/runtime'); sh('du', list.map(shellQuote)); git(...list.map(shellQuote));",
    [],
  ],
])('holds the caller to the list that a wrapper joins: %s', (code, found) => {
  const wrappers = `const sh = (cmd, args) => cp.execSync([cmd, ...args].join(' '));
    const git = (...args) => cp.execSync('git ' + args.join(' '));`;
  expect(unescapedIn(wrappers + code)).toEqual(found);
});

test('the lists that carry an item stay on its path, so that a fix can look for their other uses', () => {
  const code = "const sh = (cmd, args) => cp.execSync([cmd, ...args].join(' ')); const list = [x]; sh('du', list);";
  const [{ uses }] = interpolationsOf(sitesIn(code).at(-1));
  const lists = uses[0].hole.path.flatMap((text) => (text.kind === 'join' ? text.list.getText() : []));
  expect(lists).toEqual(['[cmd, ...args]', 'args', 'list']);
});

const RUN = 'cp.execSync(`du ${x}`);';

test.each([
  `for (const x of Object.keys({ a: 1 })) ${RUN}`,
  `for (const [x] of Object.entries({ a: 1 })) ${RUN}`,
  `for (const [x] of ['a'].entries()) ${RUN}`,
  `list.map((_, x) => { ${RUN} });`,
  `if (x === 'a' || x === 'b') ${RUN}`,
  `if (x !== 'a' && x !== 'b') process.exit(1); ${RUN}`,
  `switch (x) { case 'a': case 'b': ${RUN} }`,
  `assert(/^[\\w.-]+$/.test(x)); ${RUN}`,
  `const x = new Date().toISOString().split('T')[0]; ${RUN}`,
  `const x = "'" + y.split("'").join("'\\\\''") + "'"; ${RUN}`,
  `const x = y.replace(/(\\W)/g, '\\\\$1'); ${RUN}`,
  `const x = "'" + y.replace(/'/g, '') + "'"; ${RUN}`,
  `export function f(sizes: Record<string, number>) { const x = sizes.a; ${RUN} }`,
  'if (/^\\d+$/.test(process.env.CODE)) cp.execSync(`du ${process.env.CODE}`);',
])('knows that the value is harmless in %s', (code) => expect(unescapedIn(code)).toEqual([]));

test.each([
  `map.forEach((_, x) => { ${RUN} });`,
  `if (x === 'a' || y) ${RUN}`,
  `switch (x) { default: case 'b': ${RUN} }`,
  `if (/^[\\w.-@]+$/.test(x)) ${RUN}`,
  `const x = y.replace(/[^A-z]/g, ''); ${RUN}`,
  `const x = y.replace(/\\W+/g, '\\\\$&'); ${RUN}`,
  `export function f(x) { const set = () => (x = y); if (!/^\\w+$/.test(x)) return; set(); ${RUN} }`,
  'if (/^\\w+$/.test(o.x)) { o.x = y; cp.execSync(`du ${o.x}`); }',
  `const o = { x: 'a' }; Object.assign(o, given); const { x } = o; ${RUN}`,
])('does not take the value for harmless in %s', (code) => expect(unescapedIn(code)).toHaveLength(1));

test('a value that a loop passes round is unescaped under each of its names', () => {
  const code = "let a = x, b = 'y'; while (c) { b = a; a = b; } cp.execSync(`du ${a} ${b}`);";
  expect(unescapedIn(code)).toEqual(['execSync: a', 'execSync: b']);
});

test.each([
  ["cp.execSync('make');", true],
  ["cp.execSync.call(cp, 'make');", false],
  ["cp.execSync = fake; cp.execSync('make');", false],
  ["jest.spyOn(cp, 'execSync'); cp.execSync('make');", false],
  ["module.exports = { run: cp.execSync, make() { this.run('make'); } };", false],
])('knows whether the function can be another in %s', (code, certain) => {
  expect(sitesIn(code).map((site) => site.certain)).toEqual([certain]);
});

test.each([
  ['/windows.js', "cp.execSync('make');", true],
  ['/windows.js', "if (process.platform !== 'win32') cp.execSync('make');", false],
  ['/main.js', "cp.execSync('make', { shell: process.env.ComSpec });", true],
  ['/main.js', "cp.execSync('cd a && tasklist');", true],
])('knows whether %s is for Windows with %s', (path, code, isForWindows) => {
  expect(linesOf(sitesIn(code, path)[0])[0].windows !== undefined).toBe(isForWindows);
});

test('a shell that is turned off in all the options in sight is not assumed', () => {
  expect(unescapedIn("cp.execFileSync('du', [x], y ? { shell: false } : others);")).toEqual([]);
});
