import { relative } from 'node:path';
import { analyse } from '../../test/analyse.ts';
import { dependenceOf } from '../index.ts';

const HEAD = `const { exec, execSync, spawn, spawnSync } = require('node:child_process');
const run = require('node:util').promisify(exec);
`;

/** Of the last call in `main.js`. */
function ask(code, others = {}) {
  const { sites, path } = analyse({ 'main.js': HEAD + code, ...others });
  return { dependence: dependenceOf(sites.at(-1)), root: path('.') };
}

function flags(facts, names) {
  return names.filter((name) => facts[name]).join(' ');
}

const signsOf = (code, others) => flags(ask(code, others).dependence.error, ['status', 'text', 'output', 'other']);
const caught = (handler) => `try { execSync('a'); } catch (e) { ${handler} }`;

describe('what tells one error from another', () => {
  test.each([
    ['', ''],
    ['console.error(e); log.warn(`failed: ${e.message} ${e.status}`); throw new Error(e.message);', ''],
    ['console.log(e.message, JSON.stringify(e)); done(e);', ''],
    ['if (e.status !== 0) stop();', ''],
    ['if (e.code === "MODULE_NOT_FOUND" || e.status === 404) stop();', ''],
    ['if (e instanceof HttpError) process.exit(e.status);', ''],
    ['if (e.status === 127) stop();', 'status'],
    ['if (e.status > 0) stop();', 'status'],
    ['if (e.code === "ENOENT") stop();', 'status'],
    ['process.exit(e.status);', 'status'],
    ['const { status } = e; process.exitCode = status;', 'status'],
    ['console.log(`ended with ${e.status}`);', 'status'],
    ['switch (e.signal) { case "SIGKILL": stop(); }', 'status'],
    ['if (e.message.includes("not found")) stop();', 'text'],
    ['if (/denied/.test(String(e))) stop();', 'text'],
    ['const text = `${e.stderr}`.toLowerCase(); if (text.startsWith("fatal")) stop();', 'text'],
    ['console.error(e.stdout.toString());', 'output'],
    ['console.error(e.stdout?.toString(), (e.stderr || "").trim());', ''],
    ['if (e.stderr) console.error(e.stderr.toString());', ''],
    ['const { stderr = "" } = e; console.error(stderr.trim());', ''],
    ['if (e.killed) stop();', 'other'],
    ['console.error(e.cmd, e.pid);', ''],
    ['try { throw new Error("x", { cause: e }); } catch (outer) { process.exit(outer.cause.status); }', 'status'],
    ['const all = []; all.push({ e }); for (const each of all) process.exit(each.e.status);', 'status'],
  ])('a handler: %s', (handler, expected) => expect(signsOf(caught(handler))).toBe(expected));

  test.each([
    ['function a() { execSync("a"); a(); } try { a(); } catch (e) { process.exit(e.status); }', 'status'],
    ['try { list.forEach(() => execSync("a")); } catch (e) { process.exit(e.status); }', 'status'],
    ['try { setTimeout(() => execSync("a")); } catch (e) { process.exit(e.status); }', ''],
    ['try { run("a"); } catch (e) { process.exit(e.code); }', ''],
    ['try { require("p-retry")(() => execSync("a")); } catch (e) { process.exit(e.status); }', 'status'],
    ['run("a").then(use).finally(end).catch(handle); function handle(e) { process.exit(e.code); }', 'status'],
    ['Promise.all(list.map(() => run("a"))).catch((e) => process.exit(e.code));', 'status'],
    ['Promise.allSettled([run("a")]).then(([{ reason }]) => process.exit(reason.code));', 'status'],
    ['function a(done) { exec("a", (e) => done(e)); } a((e) => process.exit(e.code));', 'status'],
    ['function a({ onEnd }) { exec("a", onEnd); } a({ onEnd: (e) => process.exit(e.code) });', 'status'],
    ['new Promise((yes) => exec("a", (error) => yes({ error }))).then((r) => r.error.code === 1);', 'status'],
    ['exec("a", (e) => bus.emit("failed", e)); bus.on("failed", (e) => process.exit(e.code));', 'status'],
    ['exec("a", (e, out, err) => { if (e && err.includes("not found")) stop(); });', 'text'],
    ['exec("a", (e, out, err) => { if (e) return; if (err.includes("warning")) stop(); });', ''],
    ['app.get("/", (req, res, next) => exec("a", next)); app.use((e, req, res, next) => e.code === 1);', 'status'],
    ['exports.a = () => { try { execSync("a"); } catch (e) { return { code: e.status }; } };', 'status'],
    ['exports.a = () => { try { execSync("a"); } catch (e) { throw { code: e.status }; } };', ''],
    ['class A { a() { exec("a", (e) => { this.last = e; }); } b() { process.exit(this.last.code); } }', 'status'],
    ['const a = require("util").promisify((done) => exec("a", done)); a().catch((e) => e.code === 1);', 'status'],
    ['require("async").each(list, (x, done) => exec("a", done), (e) => process.exit(e.code));', 'status'],
    [
      'const steps = { a: () => execSync("a") }; try { steps[name](); } catch (e) { process.exit(e.status); }',
      'status',
    ],
    ['for (const step of [() => execSync("a")]) try { step(); } catch (e) { process.exit(e.status); }', 'status'],
    [
      'class A { constructor(report) { this.report = report; } a() { exec("a", (e) => this.report(e)); } } new A((e) => e.code === 1);',
      'status',
    ],
    [
      'class Failed extends Error { constructor(e) { super(); this.code = e.code; } } run("a").catch((e) => { throw new Failed(e); }).catch((e) => process.exit(e.code));',
      'status',
    ],
    ['function* a() { execSync("a"); } try { [...a()]; } catch (e) { process.exit(e.status); }', 'status'],
    [
      'run("a").catch((e) => { throw Object.assign(new Error("b"), e); }).catch((e) => process.exit(e.code));',
      'status',
    ],
    ['run("a").catch((e) => { switch (true) { case /b/.test(e.stderr): stop(); } });', 'text'],
    ['cases.push(() => { try { execSync("a"); } catch (e) { return { status: e.status }; } });', 'status'],
    ['const logger = { warn: (...all) => sink(all) }; exec("a", (e) => logger.warn(e.code));', ''],
    ['run("a").catch((e) => { throw new Error(`b: ${e.message}`); }).catch((e) => /c/.test(e.message));', 'text'],
    ['run("a").catch((e) => { throw new Error(`b: ${e.code}`); }).catch((e) => console.log(e.message));', ''],
    ['exec("a", (e, out, err) => (err ? stop() : go()));', 'text'],
    ['exec("a", (e, out, err) => (err.trim().length > 0 ? stop() : go()));', 'text'],
    ['function a(done) { exec("a", (e, out, err) => done(e ? err : null)); } a((why) => why && stop());', 'text'],
    ['exec("a", (e, out, err) => { if (err) log(err); if (e) stop(); });', ''],
    ['exec("a").stderr.on("data", stop);', 'other'],
    ['exec("a", (e) => e && stop()).stderr.on("data", log);', ''],
    ['exec("a").on("exit", () => go());', 'other'],
    ['spawn("a").on("error", (e) => console.error(e)).on("exit", () => go());', 'other'],
    ['spawn("a").on("error", () => go()).on("exit", () => go());', ''],
    ['spawn("a").on("error", console.error).on("close", () => go());', ''],
    ['function a(done) { spawn("a").on("error", done).on("close", () => done()); }', 'other'],
    ['new Promise((yes) => spawn("a").on("error", () => yes()).on("close", () => yes()));', ''],
    ['require("assert").throws(() => execSync("a"), /failed/);', 'text'],
    ['require("assert").throws(() => execSync("a"));', ''],
    ['require("assert").rejects(run("a"), { code: 127 });', 'text'],
    ['expect(() => execSync("a")).toThrow("not found");', 'text'],
    ['expect(() => execSync("a")).not.toThrow();', ''],
    [caught('use(e.message.split("\\n")[1]);'), 'text'],
    [caught('process.stdout.write(e.stdout);'), 'output'],
    [caught('if (e.stdout) process.stdout.write(e.stdout); process.stderr.write(e.stderr || "");'), ''],
    ['function a() { try { execSync("a"); } catch (e) { return e.stdout; } } a().trim();', 'output'],
    ['use(String(spawnSync("a").stdout));', 'output'],
    ['process.exit(spawnSync("a").status);', 'status'],
    ['if (spawnSync("a").status) stop();', 'status'],
    ['if (spawnSync("a").status !== 0) stop();', ''],
    ['const ok = () => spawnSync("a").status; if (ok() === 0) go();', ''],
    ['exports.status = () => spawnSync("a").status;', 'status'],
    ['if (spawnSync("a").error) stop();', 'other'],
    ['spawnSync("a").stdout.toString();', 'output'],
    ['const r = spawnSync("a"); if (r.status === 0) r.stdout.toString();', ''],
    ['spawn("a").on("close", (code) => process.exit(code));', 'status'],
    ['spawn("a").on("close", (code) => { if (code !== 0) console.error(`ended with ${code}`); });', ''],
    [
      'async function a() { const [code] = await require("events").once(spawn("a"), "exit"); process.exit(code); }',
      'status',
    ],
  ])('%s', (code, expected) => expect(signsOf(code)).toBe(expected));

  const EXITS = 'catch (e) { process.exit(e.status); }';
  test.each([
    ['exports.a = () => execSync("a");', { 'b.js': `try { require('./main').a(); } ${EXITS}` }, 'status'],
    ['exports.a = () => execSync("a");', { 'b.js': `try { require('./main').b(); } ${EXITS}` }, ''],
    [
      'module.exports = { a() { execSync("a"); } };',
      {
        'lib/index.ts': "export * from '../main.js';",
        'b.ts': `import { a as b } from './lib'; try { b(); } ${EXITS}`,
      },
      'status',
    ],
    [
      'module.exports = class { go() { this.a(); } a() { execSync("a"); } };',
      { 'b.js': `const A = require('./main'); class B { a = new A(); b() { try { this.a.go(); } ${EXITS} } }` },
      'status',
    ],
    [
      'class A { deploy() { execSync("a"); } } container.register(new A());',
      { 'b.js': `exports.b = (service) => { try { service.deploy(); } ${EXITS} };` },
      'status',
    ],
    [caught('require("./b").fail(e);'), { 'b.js': 'exports.fail = (error) => error.stdout.trim();' }, 'output'],
    [
      'require("./b")(() => execSync("a"));',
      { 'b.js': `module.exports = (fn) => { try { fn(); } ${EXITS} };` },
      'status',
    ],
    [
      'require("./b"); execSync("a");',
      { 'b.js': 'process.on("uncaughtException", (e) => process.exit(e.status));' },
      'status',
    ],
    ['execSync("a");', { 'b.js': 'process.on("uncaughtException", (e) => process.exit(e.status));' }, ''],
    [`const timed = (fn) => fn(); try { timed(other); } ${EXITS} timed(() => execSync("a"));`, {}, ''],
  ])('across files: %s', (code, others, expected) => expect(signsOf(code, others)).toBe(expected));

  test('a call of a wrapper answers for its own handlers alone', () => {
    const wrapper = 'const sh = (command) => new Promise((yes, no) => exec(command, (e) => (e ? no(e) : yes())));';
    const [strict, lax] = ['sh("a").catch((e) => e.code === 1);', 'sh("b").catch(console.error);'];
    expect([signsOf(wrapper + lax + strict), signsOf(wrapper + strict + lax)]).toEqual(['status', '']);
  });

  test('a sign names its file', () => {
    const others = { 'lib/b.js': 'exports.fail = ({ status }) => status === 2;' };
    const { error } = ask(caught('require("./lib/b").fail(e);'), others).dependence;
    expect(error.status.says).toBe("the error's `status` is compared in lib/b.js");
  });
});

test.each([
  ['exec("a");', ''],
  ['exec("a", (e, out) => use(out));', 'outputOnFailure'],
  ['exec("a", (e, out) => { if (e) throw e; use(out); });', 'noticed'],
  ['exec("a", (e, out) => (e === null ? use(out) : stop()));', 'noticed'],
  ['new Promise((yes, no) => exec("a", (e, out) => (e ? no(e) : yes(out)))).then(use, () => {});', 'noticed'],
  ['exec("a", done);', 'noticed escapes outputOnFailure'],
  ['use(spawnSync("a").stdout);', 'outputOnFailure'],
  ['spawn("a").on("exit", () => go());', ''],
  ['spawn("a").on("exit", (code) => code === 0 && go());', 'noticed'],
  [caught('console.error(e);'), 'noticed escapes'],
])('other facts about failure: %s', (code, expected) => {
  expect(flags(ask(code).dependence.error, ['noticed', 'escapes', 'outputOnFailure'])).toBe(expected);
});

test.each([
  ['execSync("a");', false],
  ['const a = () => execSync("a"); try { a(); } catch { use(); }', true],
  [caught('log(e); throw e;'), false],
  ['run("a").then(() => true, () => false);', true],
  ['run("a").catch(() => process.exit(1));', false],
])('whether the program goes on after a failure: %s', (code, expected) => {
  expect(ask(code).dependence.error.caught).toBe(expected);
});

test.each([
  ['{ "name": "a", "main": "main.js" }', true],
  ['{ "name": "a", "exports": { ".": { "require": "./dist/index.cjs" } } }', true],
  ['{ "name": "a", "main": "main.js", "private": true }', false],
  ['{ "name": "a", "bin": "main.js" }', false],
])('an error is published by %s', (manifest, expected) => {
  const others = {
    'package.json': manifest,
    ...(manifest.includes('dist') && { 'src/index.ts': "export { a } from '../main.js';" }),
  };
  expect(ask('exports.a = () => execSync("a");', others).dependence.error.published).toBe(expected);
});

test.each([
  ['ok && execSync("a");', ''],
  ['list.forEach(() => execSync("a"));', ''],
  ['execSync("a").toString();', 'used stdout toString'],
  ['let r; ({ status: r } = spawnSync("a"));', 'used status'],
  ['use({ r: spawnSync("a") });', 'used stdout stderr all'],
  ['exports.a = () => spawnSync("a");', 'used stdout stderr all'],
  ['run("a").then(() => go());', ''],
  ['async function a() { const [, { stderr }] = await Promise.all([other(), run("a")]); }', 'used stderr stderr'],
  ['exec("a", (e, out, err) => use(err));', 'used stderr stderr'],
  ['exec("a", function () { use(arguments[1]); });', 'used stdout stdout'],
  ['const sh = (command) => run(command); sh("a").then(use); sh("b");', ''],
])('the result: %s', (code, expected) => {
  const { result } = ask(code).dependence;
  const fields = result.fields === 'all' ? ['all'] : result.fields;
  expect([flags(result, ['used', 'stdout', 'stderr']), ...fields].join(' ')).toBe(expected);
});

test.each([
  ['exec("a", done);', ''],
  ['spawn("a").on("error", fail).stdout.pipe(out);', 'held hearsErrors stdout'],
  ['const child = spawn("a"); child.stdout.setEncoding("utf8"); child.stderr.on("data", log);', 'held stderr'],
  ['spawn("a").on("exit", function () { use(this); });', 'held all'],
  ['run("a").child.kill();', 'held'],
  ['run("a").then(use);', ''],
  ['later(async () => (await run("a")));', ''],
  ['later(run("a"));', ''],
  ['later(run("a")); const stop = (job) => job.child.kill();', 'held all'],
])('the child: %s', (code, expected) => {
  const { child } = ask(code).dependence;
  const drains = child.drains === 'all' ? ['all'] : child.drains;
  expect([flags(child, ['held', 'hearsErrors']), ...drains].join(' ')).toBe(expected);
});

const IN_FOLDER = {
  'b.js': 'exports.inside = (to, fn) => { process.chdir(to); try { fn(); } finally { process.chdir(".."); } };',
};
test.each([
  ['exec("a");', {}, ''],
  ['exec("a", done);', {}, 'awaited'],
  ['exec("a", done); process.exit();', {}, ''],
  ['run("a").catch(log);', {}, ''],
  ['const a = () => run("a"); a();', {}, ''],
  ['exports.a = () => run("a");', { 'b.mjs': 'import { a } from "./main.js"; await a();' }, 'awaited'],
  ['exec("a", done); process.chdir("b");', {}, 'awaited meanwhile'],
  ['process.chdir("b"); exec("a", done);', {}, 'awaited'],
  ['async function a() { await run("a"); process.chdir("b"); }', {}, 'awaited'],
  ['async function a() { await run("a"); } a(); process.env.A = "1";', {}, 'awaited meanwhile'],
  ['require("./b").inside("c", () => { exec("a", done); });', IN_FOLDER, 'awaited meanwhile'],
  ['exec("a", done); require("./b").inside("c", other);', IN_FOLDER, 'awaited meanwhile'],
])('time and place: %s', (code, others, expected) => {
  expect(flags(ask(code, others).dependence, ['awaited', 'meanwhile'])).toBe(expected);
});

describe('mocks', () => {
  const CP = "const cp = require('child_process');";
  const LOAD = "require('../main.js');";
  function mockIn(others, code = 'exports.a = () => execSync("a");') {
    const { dependence, root } = ask(code, others);
    return dependence.mock && relative(root, dependence.mock.test);
  }

  test.each([
    `jest.mock('child_process'); ${LOAD}`,
    `jest.doMock('node:child_process', () => ({})); ${LOAD}`,
    `vi.mock(import('node:child_process')); await import('../main.js');`,
    `import * as cp from 'child_process'; vi.spyOn(cp, 'execSync'); ${LOAD}`,
    `${CP} sandbox.stub(cp, 'execSync'); ${LOAD}`,
    `${CP} sinon.mock(cp).expects('execSync'); ${LOAD}`,
    `${CP} t.mock.method(cp, 'spawnSync'); ${LOAD}`,
    `t.mock.module('node:child_process', {}); ${LOAD}`,
    `${CP} cp.execSync = () => ''; ${LOAD}`,
    `${CP} Object.assign(cp, { execSync() {} }); ${LOAD}`,
    `td.replace('child_process'); ${LOAD}`,
    `const fake = require('mock-require'); fake('child_process', {}); ${LOAD}`,
    "const stubs = { 'node:child_process': {} }; proxyquire('../main.js', stubs);",
    "await esmock('../main.js', {}, { child_process: {} });",
    "rewire('../main.js').__set__('execSync', fake);",
    "jest.mock('child_process'); require('../through.js');",
    "jest.mock('child_process'); require(path.join(root, 'main.js'));",
  ])('%s', (text) => {
    expect(mockIn({ 'test/a.js': text, 'through.js': "require('./main');" })).toBe('test/a.js');
  });

  test.each([
    "jest.mock('child_process'); require('../other.js');",
    `jest.mock('fs'); ${CP} ${LOAD}`,
    `${CP} sinon.stub(cp, 'fork'); ${LOAD}`,
    `${CP} sinon.stub(other, 'execSync'); ${LOAD}`,
    `proxyquire('../other.js', { child_process: {} }); ${LOAD}`,
  ])('but not %s', (text) => expect(mockIn({ 'test/a.js': text, 'other.js': '' })).toBeUndefined());

  test('through what is built from the file', () => {
    const files = {
      'src/b.ts': "import '../main.js';",
      'test/a.js': "jest.mock('child_process'); require('../dist/b');",
    };
    expect(mockIn(files)).toBe('test/a.js');
  });

  test('in a file that the test runner loads first', () => {
    const files = { 'test/a.js': LOAD, 'tools/prepare.js': "jest.mock('child_process');" };
    const config = { 'jest.config.js': "module.exports = { setupFiles: ['<rootDir>/tools/prepare.js'] };" };
    expect([mockIn(files), mockIn({ ...files, ...config })]).toEqual([undefined, 'tools/prepare.js']);
  });

  test('of a library, in `__mocks__`', () => {
    const files = { 'test/a.js': LOAD, '__mocks__/execa.js': '' };
    expect([mockIn(files), mockIn(files, 'require("execa").execa("a");')]).toEqual([undefined, 'test/a.js']);
  });
});
