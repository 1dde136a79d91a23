import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as runtime from '../index.ts';

const { capture3Sync, checkStatus, failWith, filterOutput, reassign, spawnResult, withCallback } = runtime;
const cwd = mkdtempSync(join(tmpdir(), 'debash-compose-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const say =
  (word, status = 0, options = {}) =>
  () =>
    capture3Sync('sh', ['-c', `echo ${word}; echo not ${word} >&2; exit ${status}`], { check: true, ...options });
const inMissingFolder = say('a', 0, { cwd: join(cwd, 'missing') });

describe.each(['sequence', 'sequenceSync'])('%s', (name) => {
  const run = async (...args) => runtime[name](...args);

  test('runs steps as a shell runs a list', async () => {
    const steps = [say('a', 1), { and: say('b') }, { or: () => 'c\n' }, { or: say('d') }, () => true, say('e')];
    expect(await run(steps)).toEqual({ stdout: 'a\nc\ne\n', stderr: 'not a\nnot e\n' });
  });

  test('fails as the last step that ran did, with all that was printed', async () => {
    const error = await run([say('a', 1), say('b', 3), { and: say('c') }]).catch((thrown) => thrown);
    expect(error).toMatchObject({ status: 3, stdout: 'a\nb\n', output: [null, 'a\nb\n', 'not a\nnot b\n'] });
    expect(error.message).toMatch(/\)\nnot a\nnot b\n$/);
  });

  test('keeps bytes, and goes on without `check`', async () => {
    const { stdout } = await run([() => Buffer.of(255), () => 'a', () => failWith(2)], {
      encoding: 'buffer',
      check: false,
    });
    expect([...stdout]).toEqual([255, 97]);
  });

  test.each([
    ['a missing folder', inMissingFolder, { code: 'ENOENT' }],
    ['too much output', say('long', 0, { maxBuffer: 1 }), { code: 'ENOBUFS', stdout: expect.stringMatching(/^first/) }],
    ['a fault of the program', () => JSON.parse('{'), { name: 'SyntaxError' }],
  ])('ends at %s whatever follows', async (_, step, fields) => {
    const later = jest.fn();
    await expect(run([() => 'first', step, { or: later }, later], { check: false })).rejects.toMatchObject(fields);
    expect(later).not.toHaveBeenCalled();
  });
});

test.each(['writeOutput', 'writeOutputSync'])(
  '%s empties the file first, and keeps what a failure printed',
  async (name) => {
    const write = async (...args) => runtime[name](name, ...args);
    const read = () => readFileSync(join(cwd, name), 'utf8');
    await write(() => 'old', { cwd });
    await write(() => `[${read()}]`, { cwd });
    await expect(write(say('a', 3), { cwd, append: true })).rejects.toMatchObject({ status: 3, stdout: '' });
    expect(read()).toBe('[]a\n');
  },
);

test('filterOutput filters the output of a failure too, and the filter’s own failure comes first', async () => {
  const upper = (text) => text.toUpperCase();
  expect(await filterOutput(say('a'), upper)).toEqual({ stdout: 'A\n', stderr: 'not a\n' });
  await expect(filterOutput(say('a', 3), upper)).rejects.toMatchObject({ code: 3, stdout: 'A\n' });
  await expect(filterOutput(say('a', 3), () => failWith(1))).rejects.toMatchObject({ code: 1, stderr: 'not a\n' });
});

test('withCallback calls back later, with both streams', async () => {
  const outcome = (work) => new Promise((done) => withCallback(work, (...args) => done(args)));
  const callback = jest.fn();
  withCallback(() => 'a', callback);
  expect(callback).not.toHaveBeenCalled();
  expect(await outcome(Promise.resolve('a'))).toEqual([null, 'a', '']);
  expect(await outcome(say('a', 3))).toMatchObject([{ code: 3 }, 'a\n', 'not a\n']);
});

test('spawnResult reports as spawnSync does', () => {
  expect(spawnResult(say('a', 3))).toEqual({ status: 3, signal: null, stdout: 'a\n', stderr: 'not a\n' });
  expect(spawnResult(inMissingFolder)).toMatchObject({ status: null, stdout: null, error: { code: 'ENOENT' } });
});

test('checkStatus throws for all but success', () => {
  expect(checkStatus({ code: 0 })).toEqual({ code: 0 });
  expect(() => checkStatus(spawnSync('false'))).toThrow('status 1');
  expect(() => checkStatus({ status: null, signal: 'SIGTERM' })).toThrow('signal SIGTERM');
  expect(() => checkStatus(spawnSync(join(cwd, 'missing')))).toThrow('ENOENT');
});

test('reassign changes only what is exported', () => {
  expect(reassign({ A: '', B: 'b' }, { A: 'new', C: 'c' })).toEqual({ A: 'new', B: 'b' });
});

test('`check: "timeout"` raises a timeout and no other failure', () => {
  expect(say('a', 3, { check: 'timeout' })().status.code).toBe(3);
  expect(() => capture3Sync('sleep', ['60'], { timeout: 50, check: 'timeout' })).toThrow(
    expect.objectContaining({ code: 'ETIMEDOUT' }),
  );
});
