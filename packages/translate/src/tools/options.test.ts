import { spawnSync } from 'node:child_process';
import { local } from '../code/build.ts';
import { textArgument } from './argument.ts';
import { FILTERS } from './filters/index.ts';
import { findOption, option, parseOptions, untranslated } from './options.ts';

const TABLE = {
  quiet: option('-q --quiet', 'say less'),
  count: option('-n --number=', 'how many'),
  ...untranslated('-z --null'),
};

const parse = (...words) =>
  parseOptions(
    { name: 'tool', args: words.map((word) => (typeof word === 'string' ? textArgument(word) : word)) },
    TABLE,
  );

test.each(['-q -n 3 file', '-qn3 file', 'file --quiet --number=3', '--q --num 3 -- file'])('reads %s', (line) => {
  const options = parse(...line.split(' '));
  expect([options.has('quiet'), options.values('count'), options.operands]).toEqual([
    true,
    [textArgument('3')],
    [textArgument('file')],
  ]);
});

test.each([
  ['-qz', '`tool -z` is not translated'],
  ['--nu', '`tool --nu` is not translated'],
  ['-n', '`tool -n` needs exactly one value'],
  ['--quiet=yes', '`tool --quiet` takes no value'],
])('declines %s', (word, reason) => {
  expect(parse(word)).toEqual({ kind: 'declined', reason });
});

test('a value is an operand, unless its text makes it an option', () => {
  const value = { code: local('name'), type: 'string' };
  expect(parse({ kind: 'value', parts: [value] }).operands).toHaveLength(1);
  expect(parse({ kind: 'value', parts: ['-', value] })).toMatchObject({ kind: 'declined' });
});

// mawk has no `--help`.
test.each(FILTERS.filter(({ names }) => names[0] !== 'awk').map((tool) => [tool.names[0], tool]))(
  'the table of %s has every option that its --help lists',
  (name, { options }) => {
    const { stdout } = spawnSync(name, ['--help'], { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } });
    // The help of `cut` goes on to explain the range `-M`.
    const [section] = stdout.split('Use one, and only one');
    const listed = section.match(/(?<=^ +(?:-[\w-]+(?: \w+)?, )*)(?:-\w\b|--\w[\w-]*)/gm);
    expect(listed.filter((flag) => findOption(options, flag) === undefined)).toEqual([]);
  },
);
