import { cases, onAnyText, onAscii } from '../test/cases.ts';
import { filtersOf } from '../test/differential.ts';

test.each(cases`
  tr -d '\n'
  tr -d ' \r\n'
  tr -d '[:space:]'
  tr -cd '0-9\n'
  tr a-z A-Z
  tr '[:upper:]' '[:lower:]'
  tr '[a-c]' '[x-z]'
  tr abc 1
  tr ' ' '$'
  tr '\n' ,
  tr : '\n' | sort
  tr -s ' '
  tr -s ' \t' '\012'
  tr -ds a ' '
`)('%s does what the tool does', (pipeline) => {
  expect(onAnyText(pipeline)).toEqual([]);
});

test.each(cases`
  tr -c a-z _
`)('%s does what the tool does on ASCII', (pipeline) => {
  expect(onAscii(pipeline)).toEqual([]);
});

test.each(cases`
  tr é e
  tr a '[b*]'
  tr a '[:digit:]'
  tr z-a x
  tr -d a b
  tr a
  tr -t ab c
  tr -d "$VALUE"
`)('%s stays a process', (pipeline) => {
  expect(filtersOf(pipeline)).toMatchObject({ kind: 'declined' });
});
