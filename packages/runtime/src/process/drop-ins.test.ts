import { exec, execSync, spawn, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { folderWith, runProgram } from '../../test/support.ts';
import { execProgram, execProgramAsync, execProgramSync, shellJoin, spawnProgram, spawnProgramSync } from '../index.ts';

const cwd = folderWith({
  text: '',
  'plain.sh': 'echo "$1"',
  'lost.sh': '#!/no/such/interpreter\n',
  'bin/tool.sh': '#!/bin/sh\necho tool',
});
const BOTH = ['sh', '-c', 'echo out; echo why >&2; exit 3'];

const CASES = [
  [['printf', '[%s]', 'a b', '', 7], {}],
  [['echo', 'é'], { encoding: 'utf8' }],
  [['echo', 'é'], { encoding: 'buffer' }],
  [['echo', 'é'], { encoding: null, shell: '/bin/sh' }],
  [['false'], {}],
  [BOTH, {}],
  [BOTH, { encoding: 'latin1' }],
  [BOTH, { stdio: 'ignore' }],
  [BOTH, { stdio: ['ignore', 'pipe', 'ignore'] }],
  [['no-such-tool', 'a b'], {}],
  [['no-such-tool'], { encoding: 'utf8', timeout: 60_000 }],
  [['no-such-tool'], { stdio: 'ignore' }],
  [['no-such-tool'], { stdio: [null, 'ignore'] }],
  [['./text'], {}],
  [['./text/x'], {}],
  [['./bin'], {}],
  [['./lost.sh'], {}],
  [['./plain.sh', 'a b'], {}],
  [['tool.sh'], { env: { PATH: 'bin' } }],
  [['printenv', 'PWD'], {}],
  [['printenv', 'A', 'PWD'], { env: { A: '1' } }],
  [['sh', '-c', 'echo $0'], { argv0: 'other' }],
  [['true'], { cwd: '/no/such/folder' }],
  [['no-such-tool'], { cwd: '/no/such/folder' }],
  [['true'], { cwd: `${cwd}/text` }],
  [['sleep', 1], { timeout: 30, killSignal: 'SIGKILL' }],
  [['true'], { timeout: -1 }],
  [['sh', '-c', 'kill -KILL $$'], { stdio: 'ignore' }],
  [['sh', '-c', 'kill -INT $$'], {}],
];

const SYNC_CASES = [
  [['cat'], { input: 'é' }],
  [['cat'], { input: 'c3a9', encoding: 'hex' }],
  [['wc'], { input: 'a b' }],
];

// What may differ: the pid, the shell's prefix to its complaint, and the name of the file that Node started.
function comparable(value) {
  const wording = (text) =>
    text
      .replace('Killed\n', '')
      .replace(/\/bin\/sh: (?:1: )?/g, '')
      .replace(/(spawn(?:Sync)?) \S+/, '$1');
  if (typeof value === 'string') return wording(value);
  if (Buffer.isBuffer(value)) return { bytes: wording(value.toString('latin1')) };
  if (Array.isArray(value)) return value.map(comparable);
  if (typeof value !== 'object' || value === null) return value;
  const fields = { ...value, ...('stack' in value && { name: value.name, message: value.message }) };
  for (const name of ['pid', 'path', 'spawnargs']) if (name in fields) fields[name] = 'any';
  if (fields.error === value) fields.error = 'itself';
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, comparable(field)]));
}

async function observe(run) {
  const forwarded = [];
  const write = jest.spyOn(process.stderr, 'write').mockImplementation((chunk) => forwarded.push(chunk));
  try {
    return comparable({ returned: await run(), forwarded });
  } catch (thrown) {
    return comparable({ thrown, forwarded });
  } finally {
    write.mockRestore();
  }
}

const byCallback = (start) => new Promise((resolve) => start((...results) => resolve(results)));

function eventsOf(child) {
  const seen = { events: [], stdout: child.stdout && '', stderr: child.stderr && '' };
  for (const name of ['stdout', 'stderr']) child[name]?.on('data', (chunk) => (seen[name] += chunk));
  for (const name of ['spawn', 'error', 'exit', 'close'])
    child.on(name, (...values) => seen.events.push([name, ...values]));
  return new Promise((resolve) => child.on('close', () => resolve({ ...seen, exitCode: child.exitCode })));
}

const PAIRS = [
  ['execProgramSync', execSync, execProgramSync, (run, ...args) => run(...args), SYNC_CASES],
  ['spawnProgramSync', spawnSync, spawnProgramSync, (run, ...args) => run(...args), SYNC_CASES],
  ['execProgram', exec, execProgram, (run, ...args) => byCallback((done) => run(...args, done)), []],
  ['execProgramAsync', promisify(exec), execProgramAsync, (run, ...args) => run(...args), []],
  ['spawnProgram', spawn, spawnProgram, (run, ...args) => eventsOf(run(...args)), []],
];

describe.each(PAIRS)('%s does what the shell version does', (name, original, dropIn, call, extraCases) => {
  test.each([...CASES, ...extraCases])('%j, case %#', async ([file, ...args], given) => {
    const options = { cwd, ...(name.startsWith('spawn') && { shell: true }), ...given };
    const expected = await observe(() => call(original, shellJoin([file, ...args]), options));
    expect(await observe(() => call(dropIn, file, args, options))).toEqual(expected);
  });
});

test('the output limit is the same', async () => {
  const options = { maxBuffer: 4, stdio: 'pipe' };
  expect(() => execProgramSync('seq', [9], options)).toThrow(expect.objectContaining({ code: 'ENOBUFS' }));
  const expected = await observe(() => promisify(exec)('seq 9', options));
  expect(await observe(() => execProgramAsync('seq', [9], options))).toEqual(expected);
});

test('an abort is the same', async () => {
  const aborting = (start) => observe(() => start({ signal: AbortSignal.abort('enough') }));
  const expected = await aborting((options) => promisify(exec)('sleep 1', options));
  expect(await aborting((options) => execProgramAsync('sleep', [1], options))).toEqual(expected);
});

test('the arguments, the options and the callback may each be left out', async () => {
  expect(execProgramSync('echo').toString()).toBe('\n');
  expect(execProgramSync('echo', undefined, { encoding: 'utf8' })).toBe('\n');
  expect(spawnProgramSync('echo', { encoding: 'utf8' }).stdout).toBe('\n');
  expect(await byCallback((done) => execProgram('echo', done))).toEqual([null, '\n', '']);
  expect(await byCallback((done) => execProgram('echo', ['a'], done))).toEqual([null, 'a\n', '']);
  expect(await byCallback((done) => execProgram('echo', { encoding: 'hex' }, done))).toEqual([null, '0a', '']);
  expect((await eventsOf(execProgram('false'))).exitCode).toBe(1);
});

test('the promise has its child', async () => {
  const running = execProgramAsync('cat');
  running.child.stdin.end('fed');
  expect(await running).toEqual({ stdout: 'fed', stderr: '' });
});

test('a little unread input is never EPIPE', async () => {
  for (let round = 0; round < 30; round++) {
    expect(spawnProgramSync('true', { input: 'x'.repeat(250_000) }).error).toBeUndefined();
  }
  for (const file of ['true', 'no-such-tool']) {
    const child = spawnProgram(file);
    spawnSync('sleep', ['0.05']);
    child.stdin.end('unread');
    expect((await eventsOf(child)).events.map(([event]) => event)).toEqual(['spawn', 'exit', 'close']);
  }
});

test('a complaint reaches an inherited stderr, and killing a child that never started does nothing', () => {
  const body = `console.log(spawnProgramSync('absent-1', { stdio: 'inherit' }).status);
    console.log(spawnProgram('absent-2', { stdio: [0, 1, process.stderr] }).on('close', console.log).kill());`;
  expect(runProgram(body, { detached: true })).toMatchObject({
    stdout: '127\nfalse\n127 null\n',
    stderr: 'absent-1: not found\nabsent-2: not found\n',
  });
});

test('a signal that the caller sent stays a signal', async () => {
  const child = spawnProgram('sleep', [60]);
  child.kill();
  expect((await eventsOf(child)).events.at(-1)).toEqual(['close', null, 'SIGTERM']);
});

test('input opens as /dev/stdin', () => {
  expect(execProgramSync('sh', ['-c', 'cat /dev/stdin'], { input: 'fed', encoding: 'utf8' })).toBe('fed');
});

test('check makes a failure of spawnProgram and spawnProgramSync heard', async () => {
  expect(() => spawnProgramSync('false', { check: true })).toThrow(expect.objectContaining({ status: 1 }));
  expect((await eventsOf(spawnProgram('false', { check: true }))).events).toContainEqual([
    'error',
    expect.objectContaining({ status: 1 }),
  ]);
  expect((await eventsOf(spawnProgram('true', { check: true }))).events.flat()).not.toContain('error');
});
