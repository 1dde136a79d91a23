import { chmodSync, statSync } from 'node:fs';
import { project } from '../../test/project.ts';

const GREET = '#!/bin/bash\n# Greets.\nset -e\nname=$(node -p "\'you\'")\necho "hi $name"\n';

test('writes a program beside the script, with its run bit, and says what still names the script', () => {
  const sample = project({
    'package.json': JSON.stringify({ engines: { node: '>=20' }, scripts: { greet: './scripts/greet.sh' } }, null, 2),
    'scripts/greet.sh': GREET,
    'other/greet.sh': 'echo other\n',
    'notes.md': 'Run other/greet.sh.\n',
  });
  chmodSync(sample.path('scripts/greet.sh'), 0o750);
  const { status, stdout } = sample.run('convert', 'scripts/greet.sh');
  expect(status).toBe(0);
  expect(stdout).toContain(
    'Its program runs with: npx tsx scripts/greet.mts\n  package.json:6  "greet": "./scripts/greet.sh"\n',
  );
  expect(stdout).not.toContain('notes.md');
  expect(statSync(sample.path('scripts/greet.mts')).mode & 0o777).toBe(0o750);
  expect(sample.read('scripts/greet.mts')).toContain("from '../debash-runtime.mts';");
  expect(sample.read('scripts/greet.sh')).toBe(GREET);
  sample.link('tsx');
  expect(sample.node('--import', 'tsx', 'scripts/greet.mts')).toBe('hi you\n');
});

test('takes folders, scripts with no ending, CRLF and a byte-order mark, and its programs pass the rules', () => {
  const sample = project({
    'bin/greet': GREET,
    'bin/windows.sh': `\uFEFF${GREET.replaceAll('\n', '\r\n')}`,
    'bin/pipes.sh': 'set -eo pipefail\nnode -v | tee log | cut -c1\nnode -v >/dev/null &\nwait\n',
    'bin/tool': '#!/usr/bin/env node\n',
  });
  expect(sample.run('convert', '--js', 'bin').stdout).toContain('Converted 3 of 3 scripts.');
  expect(['greet', 'windows', 'pipes'].map((name) => sample.node(`bin/${name}.mjs`))).toEqual([
    'hi you\n',
    'hi you\n',
    'v\n',
  ]);
  expect(sample.messages('--strict')).toEqual([]);
});

test('overwrites only with --force, and a declined script stops no other', () => {
  const sample = project({ 'a.sh': 'echo a\n', 'a.mjs': 'mine', 'b.sh': 'echo b\neval "$1"\n', 'c.sh': 'echo c\n' });
  const { status, stdout } = sample.run('convert', '--js', '.');
  expect(status).toBe(1);
  expect(stdout).toMatch(/a\.sh is not converted: .*--force[^]*b\.sh:2:1 {2}`eval`/);
  expect([sample.read('a.mjs'), sample.list()]).toEqual([
    'mine',
    ['a.mjs', 'a.sh', 'b.sh', 'c.mjs', 'c.sh', 'package.json'],
  ]);
  expect(sample.run('convert', '--js', '--force', 'a.sh').status).toBe(0);
  expect(sample.read('a.mjs')).toBe("console.log('a');\n");
});

test('--diff writes nothing, and its patch applies', () => {
  const sample = project({ 'greet.sh': GREET });
  chmodSync(sample.path('greet.sh'), 0o755);
  const { bytes } = sample.run('convert', '--js', '--diff', 'greet.sh');
  expect(sample.list()).toEqual(['greet.sh', 'package.json']);
  sample.exec('git', ['apply'], { input: bytes });
  expect(sample.exec('./greet.mjs', [])).toBe('hi you\n');
});

test('copies no code from outside the project', () => {
  const outside = project({ 'secret.sh': 'TOKEN=1\n' });
  const { status, stdout } = project({ 'a.sh': `. ${outside.path('secret.sh')}\n` }).run('convert', 'a.sh');
  expect([status, stdout]).toEqual([1, expect.stringContaining('not a file of this project')]);
});

test.each([
  [[], 'convert takes scripts or folders'],
  [['missing.sh'], 'missing.sh: no such file or folder'],
  [['package.json'], 'package.json is no shell script'],
  [['--forse', '.'], 'Did you mean --force?'],
])('refuses %j', (words, message) => {
  expect(project().run('convert', ...words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
