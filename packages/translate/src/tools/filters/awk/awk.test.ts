import { cases, onAnyText, onAscii } from '../test/cases.ts';
import { filtersOf } from '../test/differential.ts';

test.each(cases`
  awk '{print $2}'
  awk '{ print $NF, NF, NR ": " $1 }'
  awk 'NF > 1 {print $(NF-1)}'
  awk '{print $(NF-1)}'
  awk 'NR==2'
  awk 'NR>1 && $2 >= 9.5'
  awk '$3 == "Bob" || /ada/ {print $1}'
  awk '$1 !~ /^[a-z]/'
  awk -F: '$3 == 501 {print $7}'
  awk -F'[ =]+' '{print $4}'
  awk -F '\t' -v OFS=, '{print $2, $1}'
  awk -v name=ada '$3 == name'
  awk 'BEGIN {FS=OFS=":"} {$2="-"; print}'
  awk '{$1=$1} 1'
  awk '/^#/ {next} {print $1; print $2}'
  awk '/a/ {print $2; exit}'
  awk '/ada/,/lead/'
  awk '!seen[$0]++'
  awk '{if ($2 > 9) print "big"; else print "small"}'
  awk '{gsub(/[0-9]+/, "<&>", $2); print $2}'
  awk '{split($2, parts, "."); print parts[1]}'
  awk '{print $2 / 7, $2 / 1024 / 1024, $2 * 1000.0125, int($2 / 2)}'
  awk '{sum += $2} END {print sum}'
  awk '/a/ {n++} END {print n}'
  awk '{sum += $2} END {printf "%.1f\n", sum / 4}'
  awk 'END {print NR}'
  awk 'END {print $2}'
  awk '{print toupper($1)}'
`)('%s does what the tool does', (pipeline) => {
  expect(onAnyText(pipeline)).toEqual([]);
});

test.each(cases`
  awk '{printf "%-8s|%4d|", $1, $2}'
  awk 'length > 10 {print substr($0, 3, 4)}'
`)('%s does what the tool does on ASCII', (pipeline) => {
  expect(onAscii(pipeline)).toEqual([]);
});

test.each(cases`
  awk '{print > "out"}'
  awk '{print $1 | "tee"}'
  awk '{system("true")}'
  awk '{print last; last = $0}'
  awk 'BEGIN {n = 1} {n = n + 1; print n}'
  awk '{print $1 / $2}'
  awk '{printf $1}'
  awk '{print substr($0, 0, 2)}'
  awk '/a{2}/'
  awk '/(a* +)*a/'
  awk '/\w/'
  awk -Ft '{print $1}'
  awk -v RS= 1
  awk '{sum += $1} END {print sum / NR}'
  awk '{print $1}' FS=:
  awk "/$VALUE/"
`)('%s stays a process', (pipeline) => {
  expect(filtersOf(pipeline)).toMatchObject({ kind: 'declined' });
});
