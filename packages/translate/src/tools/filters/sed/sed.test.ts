import { cases, onAnyText } from '../test/cases.ts';
import { filtersOf } from '../test/differential.ts';

test.each(cases`
  sed s/a/b/
  sed 's/a//g'
  sed 's/a//' | sort
  sed 's/.*/<&> $1/'
  sed 's/\(.\)\(.\)/\2\11/'
  sed -E 's/^\s+//; s/\s+$//'
  sed 's/ *$/;/g'
  sed 's|/|\||g'
  sed 's/bob/x/I'
  sed 's/:/\n/g' | tail -n 3
  sed 's/[\t/]/_/g'
  sed '$!s/$/,/'
  sed y/ab/ba/
  sed 1d
  sed '/a/d;2d'
  sed '$d'
  sed '2,4d;/^$/d'
  sed '/ada/,/lead/d'
  sed -n 2p
  sed -n '$p'
  sed -n '1p;3,4p'
  sed -n '/Bob/,$p'
  sed -n 's/.*mask=\(.*\)/\1/p'
  sed -n '/a/{s/a/b/;p;q}'
  sed 2q
  sed '2q;d'
  sed '/a/q'
`)('%s does what the tool does', (pipeline) => {
  expect(onAnyText(pipeline)).toEqual([]);
});

test.each(cases`
  sed -i s/a/b/
  sed p
  sed 'N;P'
  sed s/a/b/2
  sed 's/a/\U&/'
  sed 's/a/\1/'
  sed 's/b*/x/g'
  sed 's/a/b/w out'
  sed '1,/a/q;d'
  sed '/a/,/b/d;2d'
  sed -e 's/a+/b/' -E
  sed "s/a/$VALUE/"
`)('%s stays a process', (pipeline) => {
  expect(filtersOf(pipeline)).toMatchObject({ kind: 'declined' });
});
