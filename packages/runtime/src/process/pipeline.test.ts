import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { endings, failureOf, folderWith, LARGE, runProgram, shStage, TWINS } from '../../test/support.ts';
import { execPipeline } from '../index.ts';

let mockHasFolder = true;
let mockHasFifos = true;
let mockIsWhole = true;
jest.mock('./scratch.ts', () => {
  const actual = jest.requireActual('./scratch.ts');
  return { ...actual, openScratchFile: () => (mockHasFolder ? actual.openScratchFile() : undefined) };
});
jest.mock('./fifo.ts', () => {
  const actual = jest.requireActual('./fifo.ts');
  return {
    ...actual,
    openLinks: (count) => (mockHasFifos ? actual.openLinks(count) : new Map()),
    takeLinks: (count) => (mockHasFifos ? actual.takeLinks(count) : new Map()),
    reuseFifos: (...args) => (mockHasFifos ? actual.reuseFifos(...args) : new Map()),
  };
});
jest.mock('./omitted.ts', () => ({
  OMITTED_OPTIONS: [],
  get IS_WHOLE() {
    return mockIsWhole;
  },
}));
afterEach(() => ([mockHasFolder, mockHasFifos, mockIsWhole] = [true, true, true]));

const MACHINES = [
  ...TWINS.map((twin) => ({ ...twin, machine: 'FIFOs' })),
  ...TWINS.map((twin) => ({ ...twin, machine: 'no temporary folder', hasFolder: false, hasFifos: false })),
  { ...TWINS[0], machine: 'no mkfifo', hasFifos: false },
  { ...TWINS[1], machine: 'the ends that a copy has', isWhole: false },
  { ...TWINS[1], machine: 'those ends and no mkfifo', isWhole: false, hasFifos: false },
];

describe.each(MACHINES)(
  'a pipeline, $mode, with $machine',
  ({ pipeline, capturePipeline, capture2e, hasFolder = true, hasFifos = true, isWhole = true }) => {
    beforeEach(() => ([mockHasFolder, mockHasFifos, mockIsWhole] = [hasFolder, hasFifos, isWhole]));

    test('carries input through every stage, and collects all stderr', async () => {
      const stages = [shStage('echo first >&2; sort'), ['uniq'], shStage('tac; echo last >&2; exit 4')];
      const { stdout, stderr, statuses } = await capturePipeline(stages, { input: 'b\na\nb\n' });
      expect([stdout, stderr, endings(statuses)]).toEqual(['b\na\n', 'first\nlast\n', [0, 0, 4]]);
    });

    test('carries more than a pipe holds', async () => {
      const { stdout, stderr } = await capturePipeline([shStage('head -c 500000 /dev/zero >&2; cat'), ['cat']], {
        input: LARGE,
      });
      expect([stdout.length, stderr.length]).toEqual([LARGE.length, 5e5]);
    });

    test('a reader that leaves ends the writers quietly', async () => {
      const { stdout, stderr, statuses } = await capturePipeline([['yes'], ['cat'], ['head', '-n', 2]], {
        check: true,
      });
      expect([stdout, stderr, endings(statuses)]).toEqual(['y\ny\n', '', ['SIGPIPE', 'SIGPIPE', 0]]);
    });

    test('a writer that ignores SIGPIPE and complains has not failed', async () => {
      const { stdout } = await capturePipeline([shStage('trap "" PIPE; exec yes'), ['head', '-n', 1]], { check: true });
      expect(stdout).toBe('y\n');
    });

    test('goes on around a stage that cannot start', async () => {
      const { stdout, stderr, statuses } = await capturePipeline([['yes'], ['no-such-tool'], ['wc', '-c']]);
      expect([stdout, stderr, endings(statuses)]).toEqual(['0\n', 'no-such-tool: not found\n', ['SIGPIPE', 127, 0]]);
    });

    test('merges stderr into the next stage, or into the output', async () => {
      const script = 'echo a; echo b >&2';
      expect((await capturePipeline([shStage(script, { stderr: 'stdout' }), ['sort']])).stdout).toBe('a\nb\n');
      expect((await capture2e('sh', ['-c', script])).output.split('\n').sort()).toEqual(['', 'a', 'b']);
    });

    test('reads and writes files at its ends', async () => {
      const cwd = folderWith({ in: 'b\na\n' });
      await pipeline([['sort'], ['head', '-n', 1]], { cwd, stdin: { file: 'in' }, stdout: { file: 'out' } });
      expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('a\n');
    });

    test('a timeout ends every stage', async () => {
      const statuses = await pipeline(
        [
          ['sleep', 60],
          ['sleep', 60],
        ],
        { timeout: 20 },
      );
      expect(endings(statuses)).toEqual(['SIGTERM', 'SIGTERM']);
    });
  },
);

describe.each(TWINS)('a pipeline, $mode', ({ sync, capturePipeline }) => {
  test('has real pipes, which open as /dev/stdin and /dev/stdout', async () => {
    const stages = [shStage('echo a > /dev/stdout'), shStage('test -p /dev/stdin && sleep 0.05 && cat /dev/stdin')];
    expect((await capturePipeline(stages)).stdout).toBe('a\n');
  });

  test('never shares a pipe with a background process of an earlier call', async () => {
    const cwd = folderWith();
    const late = 'trap "" PIPE; until test -e go; do sleep 0.01; done; echo stale; touch done';
    await capturePipeline([shStage(`(${late}) 2>/dev/null &`), ['true']], { cwd });
    const release = shStage('touch go; until test -e done; do sleep 0.01; done; echo fresh');
    expect(await capturePipeline([release, ['cat']], { cwd })).toMatchObject({ stdout: 'fresh\n', stderr: '' });
  });

  test('never sees data that an earlier call left unread', async () => {
    await capturePipeline(
      [
        ['echo', 'unread'],
        ['sleep', 0.02],
      ],
      { input: 'unread' },
    );
    expect(await capturePipeline([['cat'], ['cat']])).toMatchObject({ stdout: '', stderr: '' });
  });

  test('a stage has its own options', async () => {
    const cwd = folderWith({ 'inner/file': 'inner\n' });
    const first = shStage('cat file; echo $A; echo noise >&2', { cwd: 'inner', env: { A: 'own' }, stderr: 'ignore' });
    const result = await capturePipeline([first, shStage('cat; echo $A')], { cwd, env: { A: 'shared' } });
    expect(result).toMatchObject({ stdout: 'inner\nown\nshared\n', stderr: '' });
  });

  test('sees the environment and files as they are at each call', async () => {
    const cwd = folderWith();
    for (const value of ['one', 'two']) {
      process.env.RUNTIME_TEST_VALUE = value;
      writeFileSync(join(cwd, 'in'), value);
      const stages = [['cat', { stdin: { file: 'in' } }], shStage('cat; echo $RUNTIME_TEST_VALUE')];
      expect((await capturePipeline(stages, { cwd })).stdout).toBe(`${value}${value}\n`);
    }
    delete process.env.RUNTIME_TEST_VALUE;
  });

  test('check reports the rightmost failure', async () => {
    const error = await failureOf(
      capturePipeline([['false'], shStage('echo why >&2; exit 5'), ['cat']], { check: true }),
    );
    expect(error).toMatchObject({ status: 5, stage: 1, command: shStage('echo why >&2; exit 5'), stderr: 'why\n' });
    expect(error.message).toBe(
      "Command failed: false | sh -c 'echo why >&2; exit 5' | cat (stage 2, sh: exit status 5)\nwhy\n",
    );
    await expect(capturePipeline([shStage('exit 5'), ['false']], { check: true })).rejects.toMatchObject({ status: 1 });
  });

  test('a stage may be excused from check, but not from a limit', async () => {
    const excused = [
      ['false', { check: false }],
      ['grep', 'x', { successCodes: [0, 1] }],
    ];
    expect(endings((await capturePipeline(excused, { check: true })).statuses)).toEqual([1, 1]);
    const slow = capturePipeline([['sleep', 60, { check: false }]], { check: true, timeout: 20 });
    await expect(slow).rejects.toMatchObject({ killed: true, signal: 'SIGTERM' });
    const endless = capturePipeline([['yes', { check: false }]], { check: true, maxBuffer: 10 });
    await expect(endless).rejects.toMatchObject({ stdout: 'y\n'.repeat(5) });
  });

  test("check: 'last' counts the last stage, and a stage that asks for it", async () => {
    const options = { check: 'last' };
    expect(endings((await capturePipeline([['false'], ['true']], options)).statuses)).toEqual([1, 0]);
    await expect(capturePipeline([['true'], ['false']], options)).rejects.toMatchObject({ stage: 1 });
    await expect(capturePipeline([['false', { check: true }], ['true']], options)).rejects.toMatchObject({ stage: 0 });
  });

  test('an inner stage that a signal ends, or that says "Broken pipe" of something else, has failed', async () => {
    const failing = (script) => failureOf(capturePipeline([shStage(script), ['cat']], { check: true }));
    expect(await failing('kill -KILL $$')).toMatchObject({ stage: 0, status: 137, signal: 'SIGKILL' });
    expect(await failing('echo Broken pipe >&2; exit 255')).toMatchObject({ stage: 0, status: 255 });
  });

  test('SIGPIPE in the last stage is a failure', async () => {
    const failing = capturePipeline([['true'], shStage('kill -PIPE $$')], { check: true });
    await expect(failing).rejects.toMatchObject({ signal: 'SIGPIPE' });
  });

  test.each([[[]], [[[]]], [['ls']], [[[{ cwd: '.' }]]]])('refuses the stages %j', async (stages) => {
    await expect(capturePipeline(stages)).rejects.toThrow(/at least one stage|starts with a program/);
  });

  test("throws a fault that is not the program's, and works afterwards", async () => {
    await expect(
      capturePipeline([
        ['sleep', 60],
        ['echo', LARGE],
      ]),
    ).rejects.toMatchObject({ code: 'E2BIG' });
    expect((await capturePipeline([['echo', 'a'], ['cat']])).stdout).toBe('a\n');
  });

  test('pipeline uses our streams', () => {
    const body = `await pipeline${sync ? 'Sync' : ''}([['sh', '-c', 'cat; echo note >&2'], ['tr', 'a-z', 'A-Z']]);`;
    expect(runProgram(body, { input: 'in' })).toMatchObject({ stdout: 'IN', stderr: 'note\n', status: 0 });
  });
});

test('execPipeline calls back as exec does', async () => {
  const called = (...args) => new Promise((resolve) => execPipeline(...args, (...results) => resolve(results)));
  const stages = [shStage('echo a; echo why >&2; exit 3'), ['cat']];
  expect(await called(stages)).toEqual([expect.objectContaining({ code: 3, killed: false }), 'a\n', 'why\n']);
  expect(await called(stages, { check: 'last', encoding: 'hex' })).toEqual([null, '610a', '7768790a']);
  expect(await called(stages, { cwd: '/no/such/folder' })).toEqual([
    expect.objectContaining({ code: 'ENOENT' }),
    '',
    '',
  ]);
});

test('execPipeline tells a signal from outside from a limit of its own, and throws for a bad call', async () => {
  const errorOf = (...args) => new Promise((resolve) => execPipeline(...args, resolve));
  const sleeper = [['sleep', 60], ['cat']];
  expect(await errorOf([['true'], shStage('kill -KILL $$')])).toMatchObject({ code: 137, signal: null, killed: false });
  expect(await errorOf(sleeper, { timeout: 20, check: false })).toMatchObject({ code: null, killed: true });
  expect(await errorOf(sleeper, { signal: AbortSignal.timeout(20) })).toMatchObject({ name: 'AbortError' });
  expect(await errorOf([['yes'], ['cat']], { maxBuffer: 9 })).toMatchObject({
    code: 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER',
  });
  expect(() => execPipeline([])).toThrow('at least one stage');
  expect(() => execPipeline(sleeper, { stderr: 'forward' })).toThrow('cannot forward');
});
