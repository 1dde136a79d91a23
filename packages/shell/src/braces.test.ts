import { execFileSync } from 'node:child_process';
import { expandBraces, parseCommand } from './index.ts';

const wordOf = (text, holes = []) =>
  parseCommand({ text: `echo ${text}`, holes }).script.body.statements[0].first.commands[0].words[1];

test('braces give the words that Bash gives', () => {
  const words =
    String.raw`a{b,c}d {a,b}{1..3} {a,{b,c}x}y x{,y} {,} {a} {a}{b,c} {{a,b} {a,b "{a,b}" {a\,b,"c d"} {08..11} {-02..1} {5..1..2} {a..e..2} {1..a} {}`.split(
      / (?!d")/,
    );
  const script = words.map((word) => `for each in ${word}; do printf '[%s]' "$each"; done; echo`).join('\n');
  const ours = words.map((word) =>
    expandBraces(wordOf(word))
      .map(({ parts }) => `[${parts.map(({ text }) => text).join('')}]`)
      .join(''),
  );
  expect(`${ours.join('\n')}\n`).toBe(execFileSync('bash', ['-c', script], { encoding: 'utf8' }));
});

test('gives up on too many words, on a value in a sequence and on a changed name', () => {
  expect(expandBraces(wordOf('{1..200}{1..200}'))).toBeUndefined();
  expect(expandBraces(wordOf('{1..\uFFFC}', [9]))).toBeUndefined();
  expect(expandBraces(wordOf('$x{1,2}'))).toBeUndefined();
});
