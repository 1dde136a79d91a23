import { cases, onAnyText } from './test/cases.ts';
import { filtersOf } from './test/differential.ts';

test.each(cases`
  sort
  sort -r
  sort -u
  sort -n
  sort -rn
  sort -nu
  sort -f
  sort -fu
  sort -b
  sort -V
  sort -k2
  sort -k2,2n -k1,1r
  sort -k2nr
  sort -rk2n
  sort -sk2,2
  sort -hk2
  sort -uk2,2
  sort -t: -k3n
  sort | uniq
  sort -rn | uniq
  sort -s -k2,2 | uniq
  sort | uniq -c | sort -rn | head -3
`)('%s does what the tool does', (pipeline) => {
  expect(onAnyText(pipeline)).toEqual([]);
});

test.each(cases`
  sort -o out
  sort -k1.2
  sort -k0
  sort -nh
  sort -t ab
  sort -R
  sort +1
  sort -k "$VALUE"
`)('%s stays a process', (pipeline) => {
  expect(filtersOf(pipeline)).toMatchObject({ kind: 'declined' });
});
