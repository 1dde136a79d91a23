import { local } from '../code/build.ts';
import { codeOf, differences, filtersOf } from './filters/test/differential.ts';
import { textStream } from './stream.ts';

const code = (pipeline, consumer = 'exact') =>
  codeOf(filtersOf(pipeline), { input: textStream(local('text')), consumer })
    .replace(/,\n\s*\)/g, ')')
    .replace(/\n\s*/g, '');

test.each([
  [
    `egrep -v '^x[12]' | sort | uniq`,
    `unlines([...new Set(lines(text).filter((line) => !/^x[12]/.test(line)))].sort())`,
  ],
  ['grep -v rc | sort | tail -n 2', `unlines(lines(text).filter((line) => !line.includes('rc')).sort().slice(-2))`],
  [
    'grep ^a',
    "failIfEmpty(text.split('\\n').filter((line) => line.startsWith('a'))).map((line) => `${line}\\n`).join('')",
  ],
  [`grep a | wc -l | tr -d ' '`, "`${text.split('\\n').filter((line) => line.includes('a')).length}\\n`"],
  [
    `awk 'NR>1 {print $2}' | tr -d '\\n'`,
    `text.split('\\n').slice(1).map((line) => line.split(/[ \\t]+/).filter(Boolean)[1] || '').join('')`,
  ],
  ['sed s/a/b/g', `text.replace(/a/g, 'b')`],
  ['head -2', "text.split(/(?<=\\n)/).slice(0, 2).join('')"],
  ['head -2 | sort', 'unlines(lines(text).slice(0, 2).sort())'],
])('%s reads as a person would write it', (pipeline, expected) => {
  expect(code(pipeline)).toBe(expected);
});

test('a missing last newline is not kept track of when the output is trimmed', () => {
  expect(code('tail -3 | head -1', 'trimmed')).toBe('unlines(lines(text).slice(-3).slice(0, 1))');
});

test('bytes that are not UTF-8 come through', () => {
  expect(differences('head -n 2 | tac | cut -d: -f2 | wc -c', ['a:\udcff\udc80\nb:\udce2\udc82\nc\n'])).toEqual([]);
});

test('characters are counted where GNU cut counts bytes', () => {
  expect(differences('cut -c1', ['😀a\n'])[0]).toContain('code [0,"😀\\n"]');
});
