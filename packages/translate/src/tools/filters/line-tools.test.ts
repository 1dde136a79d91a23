import { cases, onAnyText, onAscii } from './test/cases.ts';
import { filtersOf } from './test/differential.ts';

test.each(cases`
  cat
  cat -n
  head
  head -2
  head -n 0
  head -n -2
  head --lines=1K
  head -c 5
  tail -1
  tail -n 0
  tail -n +2
  tail -c 3
  tail -n 2 | head -n 1 | wc -l
  uniq
  uniq -c
  uniq -d
  uniq -u
  uniq -D -f1
  cut -f2
  cut -d: -f1,6-
  cut -d' ' -s -f3,1
  cut -d. --complement -f2
  cut -b2-4
  tac
  head -2 | tac
  rev
  paste -sd, -
  wc
  wc -l
  wc -w
  wc -m
  wc -c
  wc -l | tr -d ' '
  grep a | wc -l
`)('%s does what the tool does', (pipeline) => {
  expect(onAnyText(pipeline)).toEqual([]);
});

test.each(cases`
  cut -c2-4,7
  uniq -s1 -w2
  uniq -ic
`)('%s does what the tool does on ASCII', (pipeline) => {
  expect(onAscii(pipeline)).toEqual([]);
});

test.each(cases`
  cat -A
  cat a -
  head -n x
  head -n 1 -c 1
  tail -f
  tail +2
  tail -2 a b
  uniq a b
  uniq -cD
  cut -f0
  cut -f3-1
  cut -d: -c1
  cut -d:: -f1
  paste - -
  wc -L
  wc a
`)('%s stays a process', (pipeline) => {
  expect(filtersOf(pipeline)).toMatchObject({ kind: 'declined' });
});

test.each(['0', '2', '+2', '-2', '-0', '1k', '', 'two', '1.5'])(
  'head and tail take the count %j as a value',
  (count) => {
    expect(onAnyText('head -n "$VALUE"', count)).toEqual([]);
    expect(onAnyText('tail -n "$VALUE"', count)).toEqual([]);
  },
);
