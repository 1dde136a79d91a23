import { join } from 'node:path';
import { folderWith } from '../../test/support.ts';
import { quoteForCmd } from '../shellwords/cmd.ts';
import { findOnWindows } from './windows.ts';

// What only Windows can show is in scripts/windows.
const root = folderWith({
  'node/npm': '',
  'node/npm.CMD': '',
  'node/node.EXE': '',
  'my tools/a.b.BAT': '',
  'app/node.CMD': '',
  'app/bin/run.CMD': '',
});
const ENV = { Path: `${root}/node;;"${root}/my tools"`, PathExt: '.EXE;.BAT;.CMD' };

test.each([
  ['npm', {}, 'node/npm.CMD'],
  ['npm.CMD', {}, 'node/npm.CMD'],
  ['a.b', {}, 'my tools/a.b.BAT'],
  ['node', {}, 'app/node.CMD'],
  ['node', { NoDefaultCurrentDirectoryInExePath: '1' }, 'node/node.EXE'],
  ['bin/run', {}, 'app/bin/run.CMD'],
  ['./npm', {}, undefined],
  ['npm', { PATH: '/elsewhere' }, undefined],
])('finds %s with %j', (name, env, path) => {
  expect(findOnWindows(name, join(root, 'app'), { ...ENV, ...env })).toBe(path && join(root, path));
});

test.each([
  ['plain/path.txt', 'plain/path.txt'],
  ['', '""'],
  ['a=b', '"a=b"'],
  ['" & calc', '""" & calc"'],
  ['a b\\', '"a b\\\\"'],
  ['a\\"b\\c', '"a\\\\""b\\c"'],
  ['%PATH%', '"%%cd:~,%PATH%%cd:~,%"'],
])('quotes %j for cmd.exe', (word, quoted) => expect(quoteForCmd(word)).toBe(quoted));

test.each(['a\nb', 'a\rb', 'a\0b'])('refuses %j, which cmd.exe would cut short', (word) => {
  expect(() => quoteForCmd(word)).toThrow('cannot pass a line break or a NUL byte');
});
