import fc from 'fast-check';
import { execFileSync, execSync } from 'node:child_process';
import { folderWith } from '../../test/support.ts';
import { shellEscape, shellJoin } from './escape.ts';
import { shellQuote } from './quote.ts';
import { shellSplit } from './split.ts';

const SYNTAX = [...' \t\n\r\'"\\`$!&|;<>(){}[]*?~#=%^,:@+-./aZ0é😀\x01\x7f', 'if', 'a=', '$HOME', '$(echo x)', '{a,b}'];
const word = fc.oneof(
  fc.string({ unit: fc.constantFrom(...SYNTAX), maxLength: 8 }),
  fc.string({ unit: 'binary' }).map((text) => text.replaceAll('\0', '')),
);

// The files give an unquoted glob something to match.
const cwd = folderWith({ a: '', Z0: '' });
const wordsSeenBy = (shell, line) =>
  execFileSync(shell, ['-c', `printf '%s\\0' start ${line}`], { cwd, encoding: 'utf8' })
    .split('\0')
    .slice(1, -1);

describe('shellEscape', () => {
  test.each(['sh', 'bash'])('gives any text to %s as one word', (shell) => {
    const property = fc.property(fc.array(word, { maxLength: 100, size: 'max' }), (words) => {
      expect(wordsSeenBy(shell, words.map(shellEscape).join(' '))).toEqual(words);
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test.each(['a=b', 'if', 'done', ''])('makes %j the name of a command, and not syntax', (name) => {
    expect(() => execSync(shellEscape(name), { stdio: 'ignore', env: { PATH: '/no/such/folder' } })).toThrow(
      expect.objectContaining({ status: 127 }),
    );
  });

  test('leaves plain words alone, and converts values as a template does', () => {
    expect(['--a=b/c.d', 7, null, undefined, [1, 2]].map(shellEscape)).toEqual([
      '--a=b/c.d',
      '7',
      'null',
      'undefined',
      '1,2',
    ]);
  });

  test('refuses a NUL byte', () => {
    expect(() => shellEscape('a\0')).toThrow('cannot hold a NUL byte');
  });
});

describe('shellSplit', () => {
  test('undoes shellJoin', () => {
    const property = fc.property(fc.array(word), (words) => {
      expect(shellSplit(shellJoin(words))).toEqual(words);
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  test.each([`a  "b c"'d e' f\\ g`, `'' ""`, `"\\$ \\a \\\\ \\""`, `'\\'`, 'a\\\nb "c\\\nd"', ' \t', 'a\\'])(
    'reads %j as sh does',
    (line) => expect(shellSplit(line)).toEqual(wordsSeenBy('sh', line)),
  );

  test('expands nothing', () => {
    expect(shellSplit('$HOME * | ~ #x')).toEqual(['$HOME', '*', '|', '~', '#x']);
  });

  test('says where a quote was left open', () => {
    expect(() => shellSplit('a "b')).toThrow('Unmatched " at character 3');
  });
});

test('shellQuote quotes for the shell that exec starts', () => {
  expect(execSync(`printf %s ${shellQuote("it's $HOME")}`, { encoding: 'utf8' })).toBe("it's $HOME");
});
