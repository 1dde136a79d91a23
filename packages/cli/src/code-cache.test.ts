import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { BIN, COMMONJS, project } from '../test/project.ts';

function setUp() {
  const { root, path } = project({ 'a.js': COMMONJS, 'cache/.keep': '' });
  const run = (words = [], env = {}) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...words], {
      cwd: root,
      encoding: 'utf8',
      env: { XDG_CACHE_HOME: path('cache'), ...env },
    });
    return { status, stdout, stderr };
  };
  return { run, path, entry: () => path(`cache/debash/${readdirSync(path('cache/debash')).join()}`) };
}

test('an entry is kept until a run goes further, and replaced if it is damaged or open to others', () => {
  const { run, entry } = setUp();
  run(['--help']);
  const { size } = statSync(entry());
  const first = run();
  expect([first.status, statSync(entry()).size > size]).toEqual([1, true]);

  const isReplacedAfter = (change) => {
    change();
    const { ino } = statSync(entry());
    expect(run()).toEqual(first);
    return statSync(entry()).ino !== ino;
  };
  expect([
    isReplacedAfter(() => {}),
    isReplacedAfter(() => writeFileSync(entry(), readFileSync(entry()).fill(7, 1000, 90_000))),
    isReplacedAfter(() => writeFileSync(entry(), 'x')),
    isReplacedAfter(() => chmodSync(entry(), 0o666)),
  ]).toEqual([false, true, true, true]);
});

test('the command runs where no cache can be written, or none is wanted', () => {
  const { run, path } = setUp();
  expect(run([], { XDG_CACHE_HOME: path('a.js') })).toMatchObject({ status: 1, stderr: '' });
  expect(run([], { NODE_DISABLE_COMPILE_CACHE: '1' })).toMatchObject({ status: 1, stderr: '' });
  expect(readdirSync(path('cache'))).toEqual(['.keep']);
});
