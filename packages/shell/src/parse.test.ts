import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { HOLE, holesOf, parseCommand, plainText, visit } from './index.ts';

const parse = (text) =>
  parseCommand({ text, holes: [...text.matchAll(new RegExp(HOLE, 'g'))].map(({ index }) => index) });
const firstCommand = (text) => parse(text).script.body.statements[0].first.commands[0];
const accepts = (shell, text) => spawnSync(shell, ['-n', '-c', text]).status === 0;
const RUNS = Number(process.env.FUZZ_RUNS ?? 300);

function namesIn(text) {
  const names = [];
  visit(parse(text).script, {
    command: (command) =>
      names.push(command.kind === 'simple' ? command.words[0] && plainText(command.words[0]) : command.kind),
  });
  return names.join(' ');
}

test.each([
  ['a | b && c || d; e & f', 'a b c d e f'],
  ['if a; then b; elif c; then d; else e; fi >f', 'if a b c d e'],
  ['for x\nin 1 2\ndo a; done; for y do b; done', 'for a for b'],
  ['while a; do b; done | until c; do d; done', 'while a b until c d'],
  ['case x in (a|b) c;; d) ;; *) e\nesac', 'case c e'],
  ['f() { a; }; (b) && ! c', 'function group a subshell b c'],
  ['a "$(b "$(c)" `d \\`e\\``)" $(case x in y) f;; esac)', 'a b c d e case f'],
  ['a <<E | b\nif $(c)\nE\nd', 'a c b d'],
  ['a if then } # b\n\n c', 'a c'],
  ['X=1 if', 'if'],
  ['[[ -f a && ( b < c ) ]] && d', 'bash-test d'],
])('reads the commands of %j', (text, names) => expect(namesIn(text)).toBe(names));

test('words keep their text', () => {
  const { words } = firstCommand(String.raw`a '\bx\1' a#b '*.js' "x$" "" it\'s "a\.b\$" *.js`);
  expect(words.map(plainText)).toEqual(['a', '\\bx\\1', 'a#b', '*.js', 'x$', '', "it's", 'a\\.b$', undefined]);
});

test('a here-document loses its tabs, and expands only with a bare delimiter', () => {
  const [bare, quoted] = firstCommand("a <<-A <<'B'\n\t$x \\$y\n\tA\n$x \\$y\nB").redirects;
  expect(bare.body.parts).toMatchObject([{ kind: 'parameter', name: 'x' }, { text: ' $y\n' }]);
  expect(quoted.body.parts).toMatchObject([{ text: '$x \\$y\n' }]);
});

test('each hole has its quoting and its role', () => {
  const { script } = parse(`X=@ @ "@" '@' \\@ $@ >@ # @`.replaceAll('@', HOLE));
  expect([...holesOf(script).values()].map(({ part, role }) => `${role} ${part.quoting} ${part.escaped}`)).toEqual([
    'assignment none false',
    'name none false',
    'argument double false',
    'argument single false',
    'argument none true',
    'argument none true',
    'redirect none false',
  ]);
});

test.each([
  ['a <<< b', '<<<'],
  ['a &> b', '&>'],
  ['a |& b', '|&'],
  ['a <(b)', '<(…)'],
  ["a $'\\n'", "$'…'"],
  ['a {b,c}', '{a,b}'],
  ['a ${b/c/d}', '${x/…}'],
  ['source a', 'source'],
  ['set -eo pipefail', 'pipefail'],
  ['function f { a; }', 'function'],
  ['a=(b c)', 'x=(…)'],
  ['rm !(a)', '!(…)'],
])('names the Bash syntax in %j', (text, syntax) => {
  const result = parse(text);
  expect((result.script ?? result).bashisms.map((each) => each.syntax)).toEqual([syntax]);
});

test.each(['find -exec a {} +', 'git log @{1}..@{2}', "a '{b,c}' \\{b,c}", 'a ${b:-c} >&2', 'a source'])(
  '%j is plain sh',
  (text) => {
    expect(parse(text).script.bashisms).toEqual([]);
  },
);

test.each([
  ['a "b', '`"` is never closed'],
  ['a | | b', '`|` is not expected here'],
  ['a &&', 'it ends too early, after `&&`'],
  ['a >', '`>` has no target'],
  ['; a', '`;` is not expected here'],
])('%j is invalid', (text, reason) => expect(parse(text)).toMatchObject({ kind: 'invalid', reason }));

test.each(['$('.repeat(5000), '{ '.repeat(5000), '"${a:-'.repeat(5000), 'a'.repeat(200_000), `a ${HOLE}>b`])(
  'gives up with a reason %#',
  (text) => {
    expect(parse(text).kind).toBe('unreadable');
  },
);

const pieces = (all, separator) =>
  fc.array(fc.constantFrom(...all), { maxLength: 9 }).map((chosen) => chosen.join(separator));

test('plain words are the ones that sh reads', () => {
  const text = pieces(
    ['a', ' ', "'", '"', '\\', '\\\n', '#', '$ ', 'é', '=', '}', '!', '\t', "''", '"\\\\"', '\r'],
    '',
  );
  fc.assert(
    fc.property(text, (rest) => {
      const line = `printf '%s\\0' x ${rest}`;
      const result = parse(line);
      const commands = result.script?.body.statements;
      const words = commands?.length === 1 ? commands[0].first.commands[0].words.slice(2).map(plainText) : [undefined];
      fc.pre(!words.includes(undefined));
      expect(spawnSync('sh', ['-c', line], { encoding: 'utf8' }).stdout.split('\0').slice(0, -1)).toEqual(words);
    }),
    { seed: 1, numRuns: RUNS },
  );
});

test('what is invalid is refused by sh and Bash, and what is plain sh is accepted', () => {
  const tokens =
    `a b=1 | && || ; & ( ) { } ! if then else fi while do done for in case esac ;; >f 2>&1 $( " ' \` \${a} \n`.split(
      ' ',
    );
  const phrases = ['if a; then', 'case a in', 'a)', 'for a in b; do', 'a;', 'a;', 'a', 'f()', '<<E\nx\nE\n'];
  fc.assert(
    fc.property(pieces([...tokens, ...phrases], ' '), (text) => {
      const result = parse(text);
      if (result.kind === 'invalid') expect(accepts('sh', text) && accepts('bash', text)).toBe(false);
      if (result.script?.bashisms.length === 0) expect(accepts('sh', text)).toBe(true);
    }),
    { seed: 2, numRuns: RUNS },
  );
});

test('any text ends in a tree or a reason', () => {
  const text = pieces([...`a1 \n\t\\'"\`$(){}[]<>|&;#~=!*-:`, HOLE, '<<', '$((', '${', '[[ ', 'case ', ' in '], '');
  fc.assert(
    fc.property(text, (line) => expect(parse(line).kind).toMatch(/^(parsed|invalid|unreadable)$/)),
    { seed: 3, numRuns: RUNS * 20 },
  );
});
