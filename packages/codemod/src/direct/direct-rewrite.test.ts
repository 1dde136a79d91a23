import { compareCases } from '../../test/random/differential.ts';

const BASH = "shell: '/bin/bash'";
const TEXT = "encoding: 'utf8'";
const quote = JSON.stringify;
const trying = (work, handler = '') => `try { ${work} } catch (error) { return { failed: true, ${handler} }; }`;
const printing = (command, options = TEXT, handler = '') =>
  trying(`return { stdout: execSync(${quote(command)}, { ${options} }) };`, handler);
const doing = (command, options = "stdio: 'inherit'", handler = '') =>
  trying(`execSync(${quote(command)}, { ${options} }); return {};`, handler);
const awaiting = (command, options = '') => trying(`await run(${quote(command)}, { ${options} }); return {};`);
const calling = (command, callback = '(error) => done({ failed: Boolean(error) })') =>
  `return new Promise((done) => { exec(${quote(command)}, ${callback}); });`;
const STATUS = 'missing: error.status === 127, two: error.status === 2';

/** Each with what its code must hold. */
const REWRITTEN = {
  'plain Node': [
    [printing('say a 2>/dev/null'), "stdio: ['pipe', 'pipe', 'ignore']"],
    [doing('say a oops >/dev/null 2>&1', ''), "stdio: 'ignore'"],
    [doing('say a oops 2>&1'), "stdio: ['inherit', 'inherit', 1]"],
    [printing('cd sub && show a'), "cwd: 'sub'"],
    [printing('cd sub && show a', `${TEXT}, cwd: 'sub'`), "resolve('sub', 'sub')"],
    ['const at = (dir = "") => execSync(`cd "${dir}" && show a`); return { both: `${at()}${at("sub")}` };', 'resolve('],
    [
      'const at = (dir) => execSync(`cd "${dir}" && show a`); ' + trying('at("sub"); at(); return {};'),
      'cwd: String(dir)',
    ],
    ['const drop = (file) => { execSync(`rm -f "${file}"`); }; drop("a.txt"); drop(); return {};', 'String(file)'],
    [printing('X=1 printenv X', `${TEXT}, env: { ...process.env, X: 'given' }`), "env: { ...process.env, X: '1' }"],
    [printing('show "$X" "$PAIR"', `${TEXT}, env: { ...process.env, X: 'given' }`), 'process.env.PAIR'],
    [printing('say a && say b'), ") + execFileSync('say', ['b']"],
    [printing('uname -s | base64'), "input: execFileSync('uname'"],
    [printing('echo a | base64'), "input: 'a\\n'"],
    [awaiting('say a && say b 2>/dev/null'), "await execFileAsync('say', ['b']"],
    [`return run('say a && say b').then(() => ({}));`, ".then(() => execFileAsync('say', ['b']))"],
    [calling('mkdir -p gone/deep'), "mkdir('gone/deep', { recursive: true }, (error)"],
    [calling('uname -s | tr a-z A-Z', '(error, stdout) => done({ name: stdout.trim() })'), "execFile('uname', ['-s']"],
    [
      `const work = (options) => execSync('say a', options); return { out: work(JSON.parse('{ "shell": true }')) };`,
      'shell: false',
    ],
  ],
  'control flow': [
    [doing('say a oops 3 || true'), 'catch'],
    [awaiting('say a oops 3 || true'), '.catch(() => {})'],
    [doing('say a oops 3 || say b'), 'catch'],
    [doing('[ -d gone ] || mkdir gone'), 'if (!('],
    [doing('say a oops 3; say b'), "spawnSync('say'"],
    [doing('if say a oops 1; then say b; elif [ -f a.txt ]; then say c; else say d; fi'), 'else if'],
    [printing('if [ -d sub ]; then echo yes; else echo no; fi'), "? 'yes\\n' : 'no\\n'"],
    [doing('for f in a b; do say "$f" oops 1 || exit; done'), "for (const f of ['a', 'b'])"],
    [doing('for f in gone a.txt; do ls -l "$f" >/dev/null; done'), 'Only a failure in the last round counts'],
    [doing('(cd sub && show a) && (cd link && show b)'), "cwd: 'link'"],
    [doing('(cd gone && show a) || true'), 'catch'],
    [doing('V=$(uname -s); show "v$V"'), 'const v ='],
    [doing('show "$(say a oops 3)"'), 'capture2Sync'],
    [doing('mkdir -p out/{js,css}', BASH), "'out/css'"],
    [doing('say a oops 3 || exit 7', "stdio: 'inherit'", 'seven: error.status === 7'), 'failWith(7)'],
    [doing('! grep -q fig a.txt'), 'failUnless'],
  ],
  'the runtime': [
    [printing('nope', TEXT, STATUS), 'execProgramSync'],
    [calling('nope', '(error, stdout, stderr) => done({ failed: stderr ? 1 : 0 })'), 'execProgram'],
    [`return new Promise((done) => { exec('nope').on('exit', () => done({})); });`, 'execProgram'],
    [
      'for (const name of require("fs").readdirSync(".")) await new Promise((done) => { exec(`cd "${name}" && say a`, () => done()); }); return {};',
      'shellQuote(name)',
    ],
    [printing('cd gone && say a', TEXT, STATUS), 'existingFolder'],
    [printing('cd sub && printenv PWD'), 'execProgramSync'],
    [printing('say a oops 3 | nl'), "check: 'last'"],
    [printing('say a oops 3 || true'), 'check: false'],
    [printing('say a oops 3 || true', `${TEXT}, timeout: 60000`), "check: 'timeout'"],
    [doing('say a || true', "cwd: 'gone'"), 'capture2Sync'],
    [printing('say a oops 2>&1'), 'capture2eSync'],
    [printing('PAIR=new; printenv PAIR'), 'reassign'],
    [printing('set -o pipefail; say a oops 3 | grep zzz', `${TEXT}, ${BASH}`, STATUS), 'capturePipelineSync'],
    [calling('say b,a oops | sort', '(error, stdout, stderr) => done({ stdout, stderr })'), 'execPipeline'],
    [trying("const { stdout } = await run('cat a.txt | sort'); return { stdout };"), "['sort']"],
    [`return { ...(await run('say a | nl')) };`, '({ stdout, stderr })'],
    [`return { ok: spawnSync('say a | grep b', { shell: true }).status === 0 };`, 'spawnResult'],
  ],
};

const LEFT_ALONE = [
  doing('set -e && say a oops 1; say b'),
  doing('echo first && say a', "cwd: 'gone', stdio: 'inherit'"),
  doing('say a 2>errors >gone/out'),
  doing('say a && say b', 'timeout: 60000'),
  doing('sh -c true && say b', ''),
  doing('for f in a b; do say "$f"; done; say "$f"'),
  doing('say a > out', `uid: ${process.getuid()}`),
  doing('say a', "env: { A: '1' }"),
  doing('ps ax | grep no-such-text | wc -l >/dev/null'),
  doing('say a && say b oops 3', '', 'out: error.stdout.toString()'),
  printing('say a | show "$(cat)"'),
  printing('set -e; show "$(false; echo a)"'),
  printing('set -u; show $NONE'),
  printing('say a oops 1 || say b'),
  calling('say a && say b'),
  `exec('say a >/dev/null'); return {};`,
];

const cases = [
  ...Object.values(REWRITTEN)
    .flat()
    .map(([body]) => body),
  ...LEFT_ALONE,
];
let results;
const resultOf = (body) => results[cases.indexOf(body)];

beforeAll(() => {
  ({ results } = compareCases(cases.map((body) => ({ body }))));
});

describe.each(Object.entries(REWRITTEN))('%s', (_, rows) => {
  test.each(rows)('%s', (body, expected) => {
    const { fault, code } = resultOf(body);
    expect(fault).toBeUndefined();
    expect(code.replaceAll('"', "'").replace(/([([]) | ([)\]])/g, '$1$2')).toContain(expected);
  });
});

test.each(LEFT_ALONE)('leaves alone %s', (body) => {
  expect(resultOf(body).isRewritten).toBe(false);
});
