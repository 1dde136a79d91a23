import { quoteForCmd } from '../shellwords/cmd.ts';
import { findOnWindows, launchOnWindows } from './windows.ts';

const FILES = [
  'C:\\node\\npm',
  'C:\\node\\npm.cmd',
  'C:\\node\\node.exe',
  'C:\\my tools\\a.b.bat',
  'C:\\app\\node.cmd',
  'C:\\app\\bin\\run.cmd',
];
const isFile = (path) => FILES.includes(path.replace(/\.\w+$/, (ending) => ending.toLowerCase()));
const ENV = { Path: 'C:\\node;;"C:\\my tools"', PathExt: '.EXE;.BAT;.CMD' };

test.each([
  ['npm', {}, 'C:\\node\\npm.CMD'],
  ['npm.cmd', {}, 'C:\\node\\npm.cmd'],
  ['a.b', {}, 'C:\\my tools\\a.b.BAT'],
  ['node', {}, 'C:\\app\\node.CMD'],
  ['node', { NoDefaultCurrentDirectoryInExePath: '1' }, 'C:\\node\\node.EXE'],
  ['bin/run', {}, 'C:\\app\\bin\\run.CMD'],
  ['./npm', {}, undefined],
  ['npm', { PATH: 'C:\\elsewhere' }, undefined],
])('finds %s with %j', (name, env, path) => {
  expect(findOnWindows(name, 'C:\\app', { ...ENV, ...env }, isFile)).toBe(path);
});

test('starts a program directly, and a batch file through cmd.exe', () => {
  expect(launchOnWindows('C:\\a.exe', ['x&y'], {})).toEqual({
    file: 'C:\\a.exe',
    args: ['x&y'],
    windowsVerbatimArguments: false,
  });
  expect(launchOnWindows('C:\\my tools\\npm.CMD', ['run', 'x&y'], { SYSTEMROOT: 'D:\\Windows' })).toEqual({
    file: 'D:\\Windows\\System32\\cmd.exe',
    args: ['/d', '/e:on', '/v:off', '/s', '/c', '""C:\\my tools\\npm.CMD" run "x&y""'],
    windowsVerbatimArguments: true,
  });
});

test('knows a batch file by the name that Windows trims it to', () => {
  expect(launchOnWindows('a.bat. ', [], {}).windowsVerbatimArguments).toBe(true);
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
