import { join } from 'node:path';
import { CASES } from '../test/cases.ts';
import { createBench } from '../test/compare.ts';
import { randomScript } from '../test/random-script.ts';

const bench = createBench(join(__dirname, '../../..'));
afterAll(bench.remove);

const bodyOf = (script, files) => bench.convert(script, files, true).text.replace(/^import .*\n+/gm, '');
const problemsOf = (script, files) =>
  bench.convert(script, files).problems.map(({ line, reason }) => `${line}: ${reason}`);

test.each(Object.entries(CASES))('%s: the program does what the script does', (_, [script, ...runs]) => {
  for (const run of runs.length > 0 ? runs : [{}]) {
    const { was, now } = bench.compare(script, run);
    expect(was.stdout + was.calls).not.toBe('');
    expect(now).toEqual(was);
  }
});

test('seeded random scripts agree with Bash, failing commands included', () => {
  const statuses = new Set();
  for (let seed = 0; seed < 32; seed++) {
    const script = randomScript(seed);

    const { was, now } = bench.compare(script, { args: ['p', 'q r'] });
    expect({ script, ...now }).toEqual({ script, ...was });
    statuses.add(was.status);
  }
  expect(statuses.size).toBeGreaterThan(3);
});

test('an everyday script needs only `run` and `output`', () => {
  const script = `set -e
cd "$(dirname "$0")/.."
# Pack one package.
target=\${1:-dist} # where to
commit=$(git rev-parse HEAD)
if [[ $commit != abc* ]]; then
  echo "Not at $commit" >&2
  exit 1
fi
rm -rf build
npm pack --pack-destination "$target"
`;
  expect(bodyOf(script)).toBe(`process.chdir(join(import.meta.dirname, '..'));
// Pack one package.
const target = process.argv[2] || 'dist'; // where to
const commit = output('git', ['rev-parse', 'HEAD']);
if (!commit.startsWith('abc')) {
  console.error(\`Not at \${commit}\`);
  process.exit(1);
}
rmSync('build', { recursive: true, force: true });
run('npm', ['pack', '--pack-destination', target]);
`);
});

test.each([
  ['a number', 'n=0; ((n += 2)); npm i $n', "let n = 0;\nn += 2;\nprocess.exitCode = tryRun('npm', ['i', n]);"],
  ['a flag', 'dry=false; [ "$1" ] && dry=true; if $dry; then echo dry; fi', 'if (dry) {'],
  ['a list', 'flags="-a -b"; flags="$flags -c"; ls $flags', "const flags = ['-a', '-b'];\nflags.push('-c');"],
  ['part of the environment', 'export NODE_ENV=test; npm t', "process.env.NODE_ENV = 'test';"],
  ['a parameter', 'greet() { local who=$1; echo "hi $who"; }; greet you', 'function greet(who: string): void {'],
  ['a question', 'is_ci() { [ "$CI" = 1 ]; }; if is_ci; then echo; fi', 'function isCi(): boolean {'],
])('infers %s', (_, script, code) => {
  expect(bodyOf(script)).toContain(code);
});

test('declines a variable that is local in some runs only', () => {
  expect(problemsOf('x=1\nf() { [ "$1" ] && local x=2\necho $x; }\nf')).toEqual([
    expect.stringMatching(/^3: whether `x` is local/),
  ]);
});

test('a comment stays a comment, and speaks to no compiler', () => {
  expect(bodyOf('#/ <reference path="x" />\n# @ts-nocheck\n# a\u2028b()\n')).toBe(
    '// #/ <reference path="x" />\n// # @ts-nocheck\n// a\\u2028b()\n',
  );
});

test('declines every line that it must, at once', () => {
  const script =
    'eval "$1"\necho fine\nsource ~/.profile\nexec 3>log\nwork() { sleep 1; }\nwork &\nselect x in a; do :; done\n';
  expect(problemsOf(script)).toEqual([
    expect.stringMatching(/^1: `eval`/),
    expect.stringMatching(/^3: the code of ~\/.profile/),
    expect.stringMatching(/^4: only standard input, output and error/),
    expect.stringMatching(/^6: only programs/),
    expect.stringMatching(/^7: `select`/),
  ]);
});

test.each([
  ['echo a\nif true; then\n', /^\d: it does not parse/],
  [`${'( '.repeat(150)}true${' )'.repeat(150)}`, /^1: it is nested/],
  [`echo ${'$('.repeat(5000)}`, /^1: it (is nested|does not parse)/],
  ['#'.repeat(300_000), /^1: it is longer than 262144/],
  ['echo a\necho \0', /^2: it holds bytes/],
  ['#!/bin/zsh\necho a', /^1: it is a script for zsh/],
  [Array.from({ length: 30 }, (_, at) => `f${at}() { f${at + 1}; f${at + 1}; }`).join('\n') + '\nf0', /steps/],
])('refuses what does not parse or is past a limit, case %#', (script, problem) => {
  expect(problemsOf(script)).toEqual([expect.stringMatching(problem)]);
});
