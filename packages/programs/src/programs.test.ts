import { HOLE, parseCommand } from '@debash/shell';
import { commandName, endsInFallback, endsInQuestion, innerFates, programOf, programOfCommand } from './index.ts';

/** `§` is a value. */
function listOf(written) {
  const text = written.replaceAll('§', HOLE);
  const holes = [...text.matchAll(new RegExp(HOLE, 'g'))].map(({ index }) => index);
  return parseCommand({ text, holes }).script.body;
}
const stagesOf = (text) => listOf(text).statements[0].first.commands;
const factsOf = (text) => programOfCommand(stagesOf(text)[0]);

test.each([
  ['git tag -l', { name: 'git tag', failure: 'fault', prints: 'little', executable: true, unixOnly: false }],
  ['git -C § grep a', { name: 'git grep', answers: [1] }],
  ['git log --grep a', { answers: [], prints: 'endless' }],
  ['git log -1', { prints: 'little' }],
  ['git diff', { failure: 'fault', answers: [] }],
  ['git diff --quiet', { answers: [1] }],
  ['dpkg -l', { answers: [] }],
  ['dpkg -l §', { answers: [1] }],
  ['git diff --check', { failure: 'routine' }],
  ['git § x', { name: 'git', failure: 'routine' }],
  ['git stash list', { name: 'git stash list', failure: 'fault' }],
  ['git --version', { failure: 'fault', prints: 'little' }],
  ['mytool --version', { failure: 'routine', prints: 'little', executable: false }],
  ['curl --version', { downloads: false }],
  ['/usr/bin/grep a', { name: 'grep', answers: [1], unixOnly: true, filtersInput: true, readsInput: 'descriptor' }],
  ['grep -e a file', { filtersInput: false, readsInput: 'never', failure: 'fault' }],
  ['grep -rn a .', { failure: 'routine' }],
  ['cat *.log', { failure: 'routine' }],
  ['cat /dev/urandom', { prints: 'endless', unixOnly: true }],
  ['cat /dev/stdin', { readsInput: 'unknown' }],
  ['tail -fn 5 log', { prints: 'endless' }],
  ['sudo -u user A=1 systemctl is-active name', { name: 'systemctl is-active', answers: [1, 3, 4], unixOnly: true }],
  ['timeout -s KILL 60 npm test', { name: 'npm test', executable: true, mayLinger: true }],
  ['timeout 5 curl x', { name: 'curl', failure: 'routine' }],
  ['sudo ip netns exec § dig x', { name: 'dig' }],
  ['npx eslint .', { name: 'eslint', executable: false }],
  ['node_modules/.bin/node x', { executable: false }],
  ['./scripts/test a', { known: false, builtin: undefined }],
  ['env', { readsPwd: true }],
  ['env A=1 git status', { name: 'git status', readsPwd: false }],
  ['docker compose -f § up', { name: 'docker compose up', readsPwd: true }],
  ['command -v x', { name: 'command', answers: [1, 127] }],
  ['cd x', { builtin: '`cd` is built into the shell; use the `cwd` option' }],
  ['/bin/echo x', { builtin: undefined }],
  ['ps ax', { seesShell: true }],
  ['ps -p 1', { seesShell: false }],
  ['pgrep -lf x', { seesShell: true }],
  ['constructor', { known: false, failure: 'routine', prints: 'endless', mayLinger: true }],
])('`%s` has %j', (text, facts) => expect(factsOf(text)).toMatchObject(facts));

test.each([
  ['git -C § add § §', [2, 'one-word', 4, 'paths', 5, 'paths']],
  ['ip addr show dev §', [4, 'one-word']],
  ['timeout § tool §', [1, 'one-word']],
  ['ssh -p § host ls §', [2, 'one-word', 4, 'script', 5, 'script']],
  ['ssh § me@§ "ls §"', [3, 'script']],
  ['sudo bash -euo pipefail -c § name §', [3, 'one-word', 5, 'script']],
  ['bash script.sh -c §', []],
  ['su - me -c §', [4, 'script']],
  ['su me --command=§', [2, 'script']],
  ['flock -n /tmp/lock -c §', [4, 'script']],
  ['docker exec -it box sh -c §', [6, 'script']],
  ['find . -exec sh -c § _ {} +', [5, 'script']],
  ['echo sh -c §', []],
])('the words of `%s` have the roles %j', (text, roles) => {
  const { roleOf } = factsOf(text);
  expect(stagesOf(text)[0].words.flatMap((_, at) => (roleOf(at) ? [at, roleOf(at)] : []))).toEqual(roles);
});

test('a word that is not known gives no facts', () => {
  expect(programOf([undefined, 'log'])).toMatchObject({ name: '…', executable: false, failure: 'routine' });
});

test.each([
  ['git tag | sort | head', ['raise', 'none']],
  ['ls | xargs wc | head', ['routine', 'routine']],
  ['sort < file | b', ['raise']],
  ['echo x | b', ['none']],
  ['a 2>/dev/null | b | c', ['expected', 'routine']],
  ['a | b 2>/dev/null', ['expected']],
  ['a | b >/dev/null 2>&1', ['expected']],
  ['a | b 2>&1 >/dev/null', ['routine']],
  ['a 2>&1 | grep x', ['expected']],
  ['a 2>&1 | sort', ['routine']],
  ['grep -s x file | b', ['expected']],
  ['(a || true) | b', ['expected']],
])('the inner stages of `%s` are %j', (text, fates) => expect(innerFates(stagesOf(text))).toEqual(fates));

test.each(['stderrIgnored', 'isQuestion', 'hasFallback'])('%s makes a fault expected', (sign) => {
  expect(innerFates(stagesOf('git log | grep -q x'), { [sign]: true })).toEqual(['expected']);
});

test('a question ends in a quiet search or a count', () => {
  const asks = (text) => endsInQuestion(stagesOf(text));
  expect(['a | grep -qi x', 'a | wc -l', 'a | grep -e -q', 'a | sort'].map(asks)).toEqual([true, true, false, false]);
});

test('a compound command is named by its kind', () => {
  expect(['(a)', 'if a; then b; fi'].map((text) => commandName(stagesOf(text)[0]))).toEqual(['( … )', 'if']);
});

test('only the end of a list is a fallback', () => {
  const ends = (text) => endsInFallback(listOf(text));
  expect(['a || b', 'a || b && c', 'a || b; c'].map(ends)).toEqual([true, false, false]);
});
