import { join } from 'node:path';
import { project, ROOT } from '../../../cli/test/project.ts';

const HEAD = "const { execSync } = require('node:child_process');\n";
const MANIFEST = { name: 'sample', private: true, os: ['linux'] };
const CALL = "console.log(String(exports.run('a b', 1)), String(exports.run('c', 0)));\n";

/** A program, and what its rewrite must hold. */
const REWRITTEN = {
  steps: [
    'exports.run = (file, on) => { let cmd = `show "${file}"`; if (on) cmd += " -v 1"; return execSync(cmd); };',
    ['const args = [file]', "args.push('-v', '1')", "execFileSync('show', args)"],
  ],
  'a program that varies': [
    'exports.run = (file, on) => { let cmd = `show "${file}"`; if (on) cmd = `env ${cmd}`; return execSync(cmd); };',
    ["argv.unshift('env')", 'execFileSync(argv[0], argv.slice(1))'],
  ],
  'a copy that grows apart': [
    'exports.run = (file) => { let one = `show "${file}"`; const two = one; one += " x"; return execSync(one) + execSync(two); };',
    ['twoArgs = [...oneArgs]'],
  ],
  'filtered parts with a comment': [
    "exports.run = (file, on) => { const parts = ['show', /* all */ on && '-a -b', `\"${file}\"`]; return execSync(parts.filter(Boolean).join(' ')); };",
    ["/* all */ ...(on ? ['-a', '-b'] : [])"],
  ],
  'a list that needs no edit': [
    "exports.run = (file) => { const names = ['a', 'b']; let cmd = `show ${names.join(' ')}`; cmd += ` \"${file}\"`; return execSync(cmd); };",
    ["const names = ['a', 'b']"],
  ],
  'a mapped list': [
    'exports.run = (file) => execSync(`show ${[file, "z"].map((each) => `-i "${each}"`).join(" ")}`);',
    [".flatMap((each) => ['-i', each])"],
  ],
  'a builder': [
    'const showCommand = (file) => `show -f "${file}"`;\nexports.run = (file) => execSync(showCommand(file));',
    ["showArgs = (file) => ['-f', file]", "execFileSync('show', showArgs(file))"],
  ],
  'a wrapper called inside its own call': [
    '/** @param {string} command what to show */\nconst show = (command) => execSync(`show ${command}`).toString();\nexports.run = (file) => show(`-m "${show(`x "${file}"`)}"`);',
    ['@param {...string} args what to show', "show('-m', show('x', file))"],
  ],
  'a wrapper that logs': [
    "function sh(command, options) { console.log(`$ ${command}`); return execSync(command, options); }\nexports.run = (file, on) => sh(`show -n ${Number(on)}`, { cwd: '.' }) + sh('show');",
    ["[command, ...args].join(' ')", "sh('show', [])"],
  ],
};

const SH = 'const sh = (command) => execSync(command).toString();\n';
const QUOTED = 'sh(`show "${file}"`)';

/** A program whose wrapper stays, and what the report says of it. */
const KEPT = {
  pipe: [`${SH}exports.run = (file) => ${QUOTED} +\n  sh('show a | sort');`, 'pipe.cjs:4: it has a pipe'],
  builtin: [`${SH}exports.run = (file) => ${QUOTED} +\n  sh('cd .');`, 'builtin.cjs:4: '],
  passed: [`${SH}exports.run = (file) => ${QUOTED} + ['show a'].map(sh);`, '`sh` is passed around'],
  read: [
    `const sh = (command) => command.includes('zz') || execSync(command);\nexports.run = (file) => ${QUOTED};`,
    'the text of `command` is read',
  ],
  glued: [
    SH + 'exports.run = (file) => { let cmd = `show "${file}"`; cmd += ".txt"; return sh(cmd); };',
    'one word is put together from several pieces',
  ],
  logged: [
    'function sh(args) { const line = `show ${args}`; console.log(line); return execSync(line); }\n' +
      'exports.run = (file, on) => sh(`-n ${on}`) + sh(\'"a b"\');',
    'The program shows `line`',
  ],
};

const fileOf = (name) => `${name.replaceAll(' ', '-')}.cjs`;
const programs = Object.entries({ ...REWRITTEN, ...KEPT }).map(([name, [code]]) => [
  fileOf(name),
  `${HEAD}${code}\n${CALL}`,
]);
const all = programs.map(([file]) => `require('./${file}');\n`).join('');
const sample = project({ 'package.json': MANIFEST, ...Object.fromEntries(programs), 'all.cjs': all });
const env = { PATH: `${join(ROOT, 'fixtures/bin')}:${process.env.PATH}` };
const observe = (folder, file) => folder.exec(process.execPath, [file], { env });
const flat = (text) => text.replace(/\s+/g, ' ').replaceAll('"', "'");
let before, report;

beforeAll(() => {
  before = observe(sample, 'all.cjs');
  report = sample.run('--strict', '--fix').stdout;
});

test('every program prints what it did', () => {
  expect(observe(sample, 'all.cjs')).toBe(before);
});

test.each(Object.entries(REWRITTEN))('%s becomes a list', (name, [, expected]) => {
  const text = flat(sample.read(fileOf(name)));
  expect(text).not.toContain('execSync');
  for (const part of expected) expect(text).toContain(part);
});

test.each(Object.entries(KEPT))('a wrapper stays, and the report says why: %s', (name, [, reason]) => {
  expect(sample.read(fileOf(name))).toContain('execSync(');
  expect(flat(report)).toContain(reason);
});

describe('a wrapper in another file', () => {
  const files = {
    'sh.cjs': `${HEAD}exports.sh = (command) => execSync(command).toString();\n`,
    'main.cjs': `const { sh } = require('./sh.cjs');\nexports.run = (file) => ${QUOTED};\n${CALL}`,
  };

  test('changes once the caller in its way is cleared', () => {
    const blocker = "require('./sh.cjs').sh('show > /dev/null');\n";
    const folder = project({ 'package.json': MANIFEST, ...files, 'other.cjs': blocker });
    const printed = observe(folder, 'main.cjs');
    expect(folder.run('--fix').stdout).toContain('other.cjs:1: it has a redirect');
    expect(folder.read('main.cjs')).toContain('shellQuote(file)');
    folder.write({ 'other.cjs': '' });
    folder.run('--fix', '--strict');
    expect(folder.read('main.cjs')).toBe(files['main.cjs'].replace(QUOTED, "sh('show', [file])"));
    expect(observe(folder, 'main.cjs')).toBe(printed);
  });

  test('stays if the package publishes it', () => {
    const folder = project({ 'package.json': { name: 'sample', version: '1.0.0', main: 'sh.cjs' }, ...files });
    expect(flat(folder.run('--fix').stdout)).toContain('published interface');
    expect(folder.read('sh.cjs')).toBe(files['sh.cjs']);
  });

  test('is known by what its callers pass, whatever its parameter is called', () => {
    const folder = project({
      'package.json': MANIFEST,
      'sh.cjs': `${HEAD}exports.sh = (words) => execSync(\`show \${words}\`).toString();\n`,
      'main.cjs': files['main.cjs'],
    });
    folder.run('--fix');
    expect(folder.read('main.cjs')).toContain("sh('show', file)");
  });
});

test('types and their documentation change with a wrapper', () => {
  const folder = project({
    'package.json': MANIFEST,
    'main.ts': [
      "import { execSync } from 'node:child_process';",
      '/**',
      ' * @param command - The command.',
      ' */',
      'const run = (command: string, cwd?: string) => execSync(command, { cwd });',
      'export const tag = (name: string, depth: number) => run(`git fetch --depth ${depth} "${name}"`);',
    ].join('\n'),
  });
  folder.run('--fix');
  const text = flat(folder.read('main.ts'));
  expect(text).toContain('* @param command - The command. * @param args - Its arguments. */');
  expect(text).toContain('(command: string, args: string[], cwd?: string)');
  expect(text).toContain("run('git', ['fetch', '--depth', String(depth), name])");
});
