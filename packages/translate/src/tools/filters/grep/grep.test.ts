import { cases, onAnyText, onAscii } from '../test/cases.ts';
import { filtersOf } from '../test/differential.ts';

test.each(cases`
  grep txt
  grep -v '^#'
  grep -ci bob
  grep -c nowhere
  grep -q a
  grep -w foo
  grep -x -e a -e 'a 1'
  grep -n 9
  grep -m2 a
  grep 'a+b (c)'
  grep '^.\{3\}$'
  grep '^\s*$'
  grep '\<foo\>'
  grep '\(.\)\1'
  grep '[[:upper:]][[:alpha:]]'
  egrep -v '^(a|b)\.'
  fgrep '$&'
  grep -oE '[0-9]+(\.[0-9]+){3}'
  grep -o '[0-9]*'
  grep -ow '[0-9]\+'
  grep -A1 -n Bob
  grep -C1 -m2 x
  grep --ignore --regexp=name --color=never
`)('%s does what the tool does', (pipeline) => {
  expect(onAnyText(pipeline)).toEqual([]);
});

test.each(cases`
  grep -oP 'mask=\K[\d.]+'
  grep -oP '(?<=:)\w+(?=:)'
`)('%s does what the tool does on ASCII', (pipeline) => {
  expect(onAscii(pipeline)).toEqual([]);
});

test.each(cases`
  grep -r a
  grep -z a
  grep --color=always a
  grep -E -F a
  grep '\('
  grep '[:alpha:]'
  grep -E '(a+)+b'
  grep -oE 'a|ab'
  grep -owE '\s{1,2}|\.'
  grep -o "$VALUE"
  grep -H a
  grep -m0 a
`)('%s stays a process', (pipeline) => {
  expect(filtersOf(pipeline)).toMatchObject({ kind: 'declined' });
});

test.each([
  ['grep -e "$VALUE"', 'a.t'],
  ['grep -e "$VALUE"', '-2'],
  ['grep -e "$VALUE"', 'ada\nBob'],
  ['grep -e "$VALUE"', ''],
  ['grep -e "$VALUE"', '\\('],
  ['grep -vF "$VALUE"', '.'],
  ['grep -niw "$VALUE"', 'bob'],
  ['grep -E "^$VALUE$" | wc -l', '([a-z]+ *)+[0-9]*'],
])('%s takes the value %j', (pipeline, value) => {
  expect(onAnyText(pipeline, value)).toEqual([]);
});
