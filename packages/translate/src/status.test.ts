import { parseCommand } from '@debash/shell';
import { answersOf, commandName, endsInFallback, hiddenFailures } from './status.ts';

const listOf = (text) => parseCommand({ text, holes: [] }).script.body;
const pipelineOf = (text) => listOf(text).statements[0].first;
const commandOf = (text) => pipelineOf(text).commands[0];

test.each([
  ['grep a', [1]],
  ['/usr/bin/grep a', [1]],
  ['git -C folder grep a', [1]],
  ['git log --grep a', []],
  ['git diff', []],
  ['git diff --quiet', [1]],
  ['ps aux', []],
  ['ps -p 1', [1]],
  ['sudo -u user systemctl is-active name', [1, 3, 4]],
  ['xargs -n 1 grep a', [123]],
  ['xargs rm', []],
  ['dpkg -s name', [1]],
  ['constructor', []],
])('the answers of `%s` are %j', (text, codes) => {
  expect(answersOf(commandOf(text))).toEqual(codes);
});

test.each([
  ['a | b | c', ['a', 'b']],
  ['echo x | b', []],
  ['a 2>/dev/null | b | c', ['b']],
  ['a | b 2>/dev/null', []],
  ['a | b >/dev/null 2>&1', []],
  ['a | b 2>&1 >/dev/null', ['a']],
  ['a 2>&1 | grep x', []],
  ['a 2>&1 | sort', ['a']],
  ['grep -s x file | b', []],
  ['(a || true) | b', []],
])('`%s` hides the failures of %j', (text, names) => {
  expect(hiddenFailures(pipelineOf(text), () => true).map(commandName)).toEqual(names);
});

test.each([
  ['git tag -l', 'git tag'],
  ['git -C x tag', 'git'],
  ['make all', 'make'],
  ['$TOOL run', '…'],
  ['(a)', '( … )'],
])('`%s` is named %s', (text, name) => {
  expect(commandName(commandOf(text))).toBe(name);
});

test('only the end of a list is a fallback', () => {
  expect(['a || b', 'a || b && c', 'a || b; c'].map((text) => endsInFallback(listOf(text)))).toEqual([
    true,
    false,
    false,
  ]);
});
