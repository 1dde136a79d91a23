import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  expandGlob,
  expandStars,
  pathIn,
  readFirstLines,
  readLastLines,
  readOrEmpty,
  readOrEmptySync,
} from '../../index.ts';
import { programPaths } from '../../system/find-program.ts';
import { refuseToRemove } from './remove-path.ts';

const cwd = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'debash-light-')));
const path = (name) => join(cwd, name);
afterAll(() => fs.rmSync(cwd, { recursive: true }));

// The guard only looks at its two strings, so nothing here touches the disk.
test.each([
  ['/', '/'],
  ['//', '/'],
  ['link-to-root/', '/'],
  ['.', '/work'],
  ['..', '/work'],
  ['a/./', '/work/a'],
  ['a/..//', '/work'],
  ['a\\..', '/work'],
])('rm -rf refuses %s', (name, target) => {
  expect(() => refuseToRemove(name, target)).toThrow(`Refusing to remove ${name}`);
});

test.each(['dist/', '../dist/', '.../', 'a../', '.cache/'])('rm -rf accepts %s', (name) => {
  expect(() => refuseToRemove(name, '/work/dist')).not.toThrow();
});

test.each(['', '\n', 'a', 'a\n\n', '\na\nb', `${'é'.repeat(70_000)}\n`.repeat(3), 'line\n'.repeat(40_000)])(
  'the ends of a file are those of head and tail (%#)',
  (text) => {
    fs.writeFileSync(path('file'), text);
    for (const count of [0, 1, 2, 20_000]) {
      const real = (tool) => spawnSync(tool, ['-n', String(count), path('file')], { encoding: 'utf8' }).stdout;
      expect(readFirstLines(path('file'), count).toString()).toBe(real('head'));
      expect(readLastLines(path('file'), count).toString()).toBe(real('tail'));
    }
  },
);

test('the ends of a file are read without its middle', () => {
  fs.writeFileSync(path('huge'), 'first\n');
  fs.truncateSync(path('huge'), 2 ** 33);
  fs.appendFileSync(path('huge'), '\nlast\n');
  expect(readFirstLines(path('huge'), 1).toString()).toBe('first\n');
  expect(readLastLines(path('huge'), 1).toString()).toBe('last\n');
});

test('a file that cannot be read is empty, but a path that is no path is a fault', async () => {
  expect([readOrEmptySync(path('none')).length, (await readOrEmpty(cwd)).length]).toEqual([0, 0]);
  expect(() => readOrEmptySync('a\0')).toThrow(/null bytes/);
});

test('a path is seen from a folder, which must exist', () => {
  fs.writeFileSync(path('plain'), '');
  expect([pathIn(pathToFileURL(cwd), 'a/..'), pathIn(cwd, ''), pathIn(cwd, '/a')]).toEqual([`${cwd}/a/..`, '', '/a']);
  expect(() => pathIn(path('none'), '/a')).toThrow(/ENOENT/);
  expect(() => pathIn(path('plain'), 'a')).toThrow(/ENOTDIR/);
});

test('stars match what a full glob does', () => {
  fs.mkdirSync(path('g'));
  for (const name of ['a.map', 'a+b.map', 'axmap', '.b.map', 'é', 'new\nline.map', '(a)'])
    fs.writeFileSync(path(`g/${name}`), '');
  for (const pattern of ['g/*.map', 'g/*', 'g/?', 'g/a+*', 'g/(*)', 'g/*.none', 'none/*', 'g//a*', 'g*', `${cwd}/g/a*`])
    expect(expandStars(pattern, cwd)).toEqual(expandGlob(pattern, { cwd }));
});

test('on Windows a program is looked for by Path and PATHEXT', () => {
  const env = { Path: 'C:\\bin\\;"D:\\my tools";', PATHEXT: '.EXE;.CMD' };
  const paths = (name) => programPaths(name, env, './', true);
  expect(paths('npm')).toEqual([
    'C:\\bin\\npm.exe',
    'C:\\bin\\npm.cmd',
    'D:\\my tools\\npm.exe',
    'D:\\my tools\\npm.cmd',
  ]);
  expect(paths('node.exe')[0]).toBe('C:\\bin\\node.exe');
  expect(paths('bin\\tsc')).toEqual(['bin\\tsc.exe', 'bin\\tsc.cmd']);
});
