import { chmodSync } from 'node:fs';
import { project } from '../../../cli/test/project.ts';

/** Each hands its script to a shell, as the real program does somewhere else or as someone else. */
const STAND_INS = {
  ssh: 'shift; exec sh -c "$*"',
  su: 'exec sh -c "${3-${2#--command=}}"',
  docker: 'shift 2; exec "$@"',
  show: 'printf "[%s]" "$@"',
};

const VALUES = ['plain', 'two words', `it's`, 'say "hi"', '$(show x)', '`show x`', 'a\\b', '*', '$1; show y', 'a\nb'];

/** A call, and what it must print when `file` is `X`. `sh` cannot lose its shell, since it is passed around. */
const CASES = [
  ['execSync(`ssh box "show ${file}"`)', '[X]'],
  ['execSync(`ssh box show ${file} end`)', '[X][end]'],
  ['execSync(`ssh box "show \'${file}/a b\' | cat"`)', '[X/a b]'],
  ['execSync(`ssh box \'show "<${file}${file}>"\'`)', '[<XX>]'],
  ['execSync(`ssh box "show ${shellEscape(file)}"`)', '[X]'],
  ['execSync(`su me -c "show ${file}"`)', '[X]'],
  ['execSync(`docker exec box sh -c \'show "${file}" ${file}.bak\'`)', '[X][X.bak]'],
  ['execSync(`docker exec box sh -c "show \'a ${file} b\'"`)', '[a X b]'],
  ['execSync(`docker exec box sh -c \'show "$1" ${file}\' sh first`)', '[first][X]'],
  ["execSync(`docker exec box sh -c 'f() { show ${file}; }; f other'`)", '[X]'],
  ["execSync(`flock lock -c 'show ${file}'`)", '[X]'],
  ['execSync(`bash -c "show ${file}"`)', '[X]'],
  ["execFileSync('ssh', ['box', `cd . && show ${file}`])", '[X]'],
  ["execFileSync('ssh', ['box', 'show', file])", '[X]'],
  ["execFileSync('su', ['me', `--command=show \"${file}\"`])", '[X]'],
  ['sh(`bash -c \'show "${file}"\'`)', '[X]'],
  ['sh(`ssh box show ${file}`)', '[X]'],
  ['sh(`ssh box show "${file}"`)', '[X]'],
  ['sh(`ssh box show ${shellQuote(file)}`)', '[X]'],
  ['sh(`ssh box ${shellQuote(`show ${file}`)}`)', '[X]'],
  ["sh('ssh box \"show ' + file + '\"')", '[X]'],
];

const HEAD = `const { execFileSync, execSync } = require('node:child_process');
const { shellEscape, shellQuote } = require('@debash/runtime');
const sh = (command) => execSync(command);
globalThis.shells = [sh];
`;

function fixed(lines) {
  const sample = project({
    'main.js': HEAD + lines.join('\n'),
    ...Object.fromEntries(Object.entries(STAND_INS).map(([name, text]) => [`bin/${name}`, `#!/bin/sh\n${text}\n`])),
  });
  for (const name of Object.keys(STAND_INS)) chmodSync(sample.path(`bin/${name}`), 0o755);
  const left = sample.messages('--fix', '--rule', 'no-unescaped-interpolation', 'main.js');
  return { ...sample, left, code: sample.read('main.js') };
}

test('a value arrives whole behind an inner shell', () => {
  const { left, code, write, exec, path } = fixed(CASES.map(([call], at) => `exports[${at}] = (file) => ${call};`));
  expect(left).toEqual([]);
  write({
    'node_modules/@debash/runtime/index.js': "module.exports = require('../../../debash-runtime.js');",
    'run.js': `const calls = Object.values(require('./main.js'));
console.log(JSON.stringify(calls.map((call) => ${JSON.stringify(VALUES)}.map((value) => String(call(value))))));`,
  });
  const env = { ...process.env, PATH: `${path('bin')}:${process.env.PATH}` };
  const printed = JSON.parse(exec(process.execPath, ['run.js'], { env }));
  expect(CASES.map(([call], at) => [call, printed[at]])).toEqual(
    CASES.map(([call, output]) => [call, VALUES.map((value) => output.replaceAll('X', () => value))]),
  );
  expect(code).toContain(`'show "$1" "$1".bak'`);
});

test('a value that cannot be kept from every shell is still reported', () => {
  const calls = [
    'execSync(`ssh box "su me -c \'show ${file}\'"`)',
    'execSync(`ssh box "show ${flags}"`)',
    'execSync(`ssh box "${file}"`)',
    'execSync(`ssh box show "\'${file}\'"`)',
    "execSync(`ssh box 'cat <<END\\n${file}\\nEND'`)",
    'sh(`show "${file}" ${flags}`)',
  ];
  const { left } = fixed(calls.map((call, at) => `exports[${at}] = (file, flags) => ${call};`));
  expect(new Set(left.map(({ line }) => line)).size).toBe(calls.length);
  expect(left).toHaveLength(calls.length);
});

test('a value that may be empty still gives no word', () => {
  const { code } = fixed([
    "exports.a = (name = '') => sh(`show ${name}`);",
    "exports.b = (job, all) => sh(`show ${job.name || ''} ${all ? job.path : ''}`);",
  ]);
  expect(code).toMatch(/\$\{name && \w*[sS]hellQuote\(name\)\}/);
  expect(code).toMatch(
    /\$\{job\.name \? \w*[sS]hellQuote\(job\.name\) : ''\} \$\{all \? \w*[sS]hellQuote\(job\.path\) : ''\}/,
  );
});

test.each([
  ['`"${bin}" --version`', '`"${path}" --version`', false],
  ['`npm install esbuild@${version}`', '`npm install esbuild@${RANGE}`', false],
  ['`npm install esbuild@${version}`', "'npm install esbuild@^1'", false],
  ['`npm install esbuild@${version}`', "'npm install esbuild@1.2'", true],
  ['`"${bin}" --version`', 'sinon.match.string', true],
])('quoting %s under a mock that expects %s goes ahead: %s', (command, expected, isQuoted) => {
  const { run, read } = project({
    'a.js': `const cp = require('child_process');\nexports.a = (bin, version) => cp.execSync(${command});\n`,
    'a.test.js': `require('./a.js');\nsinon.stub(require('child_process'), 'execSync').withArgs(${expected});\n`,
  });
  run('--fix');
  expect(read('a.js').includes('shellQuote')).toBe(isQuoted);
});

test('a template that is all one quoted value becomes the call', () => {
  const { run, read } = project({
    'a.js':
      'exports.a = (tool, file) => require("child_process").spawn(`${tool} | cat`, [`"${file}"`], { shell: true });\n',
  });
  run('--fix');
  expect(read('a.js')).toContain('[shellQuote(file)]');
});
