import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { endings, failureOf, folderWith, LARGE, runProgram, sh, TWINS } from '../../test/support.ts';
import * as runtime from '../index.ts';

describe.each(TWINS)('one program, $mode', ({ sync, capture2, capture2e, capture3, system }) => {
  test('captures both streams and the status', async () => {
    expect(await capture3(...sh('echo out; cat >&2; exit 3'), { input: 'é' })).toEqual({
      stdout: 'out\n',
      stderr: 'é',
      status: { success: false, code: 3, signal: null, pid: expect.any(Number) },
    });
  });

  test('passes any value as one argument', async () => {
    const { stdout } = await capture2('printf', ['[%s]', '$HOME; *', '', 7, undefined, ['a', 'b']]);
    expect(stdout).toBe('[$HOME; *][][7][undefined][a,b]');
  });

  test('takes options in the place of the arguments', async () => {
    expect((await capture2('cat', { input: 'a' })).stdout).toBe('a');
  });

  test('keeps the order of merged output', async () => {
    const script = 'for i in 1 2 3; do echo o$i; echo e$i >&2; done';
    expect((await capture2e(...sh(script))).output).toBe('o1\ne1\no2\ne2\no3\ne3\n');
    expect((await capture2(...sh(script), { stderr: 'stdout' })).stdout).toBe('o1\ne1\no2\ne2\no3\ne3\n');
  });

  test('follows the encoding', async () => {
    const input = new Uint8Array([9, 0, 255, 9]).subarray(1, 3);
    expect((await capture2('cat', { input, encoding: 'buffer' })).stdout).toEqual(Buffer.from([0, 255]));
    expect((await capture2e('cat', { input, encoding: 'hex' })).output).toBe('00ff');
  });

  test('does not block when input and both outputs are large, or when input is unread', async () => {
    const { stdout, stderr } = await capture3(...sh('head -c 1000000 /dev/zero >&2; cat'), { input: LARGE });
    expect([stdout.length, stderr.length]).toEqual([LARGE.length, 1e6]);
    expect((await capture3('true', { input: LARGE, check: true })).status.success).toBe(true);
  });

  test('lets a program open /dev/stdin', async () => {
    expect((await capture2('cat', ['/dev/stdin'], { input: 'a' })).stdout).toBe('a');
    const cwd = folderWith({ 'late.sh': '#!/bin/sh\nsleep 0.05; cat /dev/stdin' });
    expect((await capture2('./late.sh', { cwd, input: 'a' })).stdout).toBe('a');
  });

  test('replaces the environment, and sets PWD as a shell does', async () => {
    const cwd = folderWith();
    const link = join(folderWith(), 'link');
    symlinkSync(cwd, link);
    expect((await capture2('env', { cwd: pathToFileURL(link), env: { A: '1' } })).stdout).toBe(`A=1\nPWD=${cwd}\n`);
    expect((await capture2('env', { cwd, env: { PWD: link } })).stdout).toBe(`PWD=${link}\n`);
  });

  test('sets argv0, uid and gid', async () => {
    expect((await capture2(...sh('echo $0'), { argv0: 'other' })).stdout).toBe('other\n');
    const uid = process.getuid() || 65534;
    const gid = process.getuid() ? process.getgid() : 65533;
    expect((await capture2(...sh('id -u; id -g'), { uid, gid, cwd: '/' })).stdout).toBe(`${uid}\n${gid}\n`);
  });

  test('gives 127 or 126 for a program that cannot start, and runs a script with no #! line', async () => {
    const cwd = folderWith({ text: '', 'plain.sh': 'echo "$1"', 'lost.sh': '#!/no/such/interpreter\n' });
    const results = [];
    for (const file of ['no-such-tool', '', './text/x', './lost.sh', './text', '/', './plain.sh']) {
      results.push(await capture3(file, ['a b'], { cwd }));
    }
    expect(endings(results.map(({ status }) => status))).toEqual([127, 127, 127, 127, 126, 126, 0]);
    expect([results[0].stderr, results[6].stdout]).toEqual(['no-such-tool: not found\n', 'a b\n']);
    expect((await capture2e('no-such-tool')).output).toBe('no-such-tool: not found\n');
  });

  test('redirects from and to files in cwd', async () => {
    const cwd = folderWith({ in: 'a\n', out: 'old\n' });
    await system(...sh('cat; echo b >&2'), { cwd, stdin: { file: 'in' }, stdout: { file: 'out' }, stderr: 'stdout' });
    const options = { cwd, stdout: { file: 'out', append: true }, stderr: 'output' };
    expect((await capture3(...sh('echo c; echo d >&2'), options)).stdout).toBe('d\n');
    expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('a\nb\nc\n');
    expect(await capture3('echo', ['e'], { stdout: 'stderr' })).toMatchObject({ stdout: '', stderr: 'e\n' });
  });

  test('gives status 2 for a file that cannot be opened', async () => {
    expect(await capture3('cat', { cwd: folderWith(), stdin: { file: 'absent' } })).toMatchObject({
      stderr: expect.stringMatching(/^cannot open .*absent: no such file or directory\n$/),
      status: { code: 2 },
    });
  });

  test('check throws an error with the fields of both execSync and exec', async () => {
    const error = await failureOf(capture3(...sh('echo out; echo why >&2; exit 3'), { check: true }));
    const cmd = "sh -c 'echo out; echo why >&2; exit 3'";
    expect(error).toBeInstanceOf(runtime.CommandError);
    expect(error).toMatchObject({ status: 3, code: 3, signal: null, killed: false, cmd, pid: expect.any(Number) });
    expect(error).toMatchObject({ stdout: 'out\n', stderr: 'why\n', output: [null, 'out\n', 'why\n'] });
    expect(error.message).toBe(`Command failed: ${cmd} (exit status 3)\nwhy\n`);
  });

  test('the status in an error is never one that `process.exit` takes for success', async () => {
    const killed = await failureOf(capture3(...sh('kill -KILL $$'), { check: true }));
    expect(killed).toMatchObject({ status: 137, code: 137, signal: 'SIGKILL' });
    expect(await failureOf(system('true', { check: true, successCodes: [1] }))).toMatchObject({ status: 1 });
  });

  test('the stack starts at the caller', async () => {
    const theCaller = async () => runtime[sync ? 'capture3Sync' : 'capture3']('false', { check: true });
    const { stack } = await failureOf(theCaller());
    expect(/^\s+at .*/m.exec(stack)[0]).toContain('theCaller');
  });

  test('successCodes decides what fails', async () => {
    expect((await system('false', { check: true, successCodes: [0, 1] })).success).toBe(true);
    expect((await system('true', { successCodes: [1] })).success).toBe(false);
  });

  test('a timeout is a status, or with check an error', async () => {
    expect(await system('sleep', [60], { timeout: 20, killSignal: 'SIGKILL' })).toMatchObject({ signal: 'SIGKILL' });
    const error = await failureOf(capture3('sleep', [60], { timeout: 20, check: true }));
    expect(error).toMatchObject({ signal: 'SIGTERM', killed: true, code: sync ? 'ETIMEDOUT' : null });
    expect(error.message).toContain('timed out after 20 ms');
  });

  test('names the output limit when it is passed', async () => {
    for (const capture of [capture3, capture2e]) {
      const error = await failureOf(capture('yes', { maxBuffer: 1000, stderr: 'ignore' }));
      expect(error.code).toBe(sync ? 'ENOBUFS' : 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER');
      expect(error.message).toContain('maxBuffer limit of 1000 bytes');
    }
  });

  test.each([
    [['a\0'], {}, /NUL byte/],
    [[], { env: { A: '\0' } }, /NUL byte/],
    ['-l', {}, /must be an array/],
    [[], { timeout: -1 }, /timeout must be/],
    [[], { encoding: 'morse' }, /Unknown encoding/],
    [[], { input: 7 }, /input must be/],
    [[], { stdout: 'pipe' }, /stdout must be \{ file \}, 'ignore', 'inherit'/],
    [[], { killSignal: 'SIGNOPE' }, /Unknown signal: SIGNOPE/],
    [[], { uid: 1 }, /cannot honour uid or gid/],
    [[], { cwd: '/no/such/folder' }, /ENOENT: cwd \/no\/such\/folder does not exist/],
    [[], { signal: AbortSignal.abort() }, /aborted/],
  ])('refuses %j with %j before it starts anything', async (args, options, message) => {
    const cwd = folderWith({ out: 'kept' });
    await expect(capture3('true', args, { cwd, stderr: { file: join(cwd, 'out') }, ...options })).rejects.toThrow(
      message,
    );
    expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('kept');
  });

  test('capture2 forwards stderr, and system uses our streams', () => {
    const suffix = sync ? 'Sync' : '';
    const body = `await capture2${suffix}('sh', ['-c', 'echo kept; echo one >&2']);
      await system${suffix}('sh', ['-c', 'cat; echo two >&2']);
      await system${suffix}('no-such-tool');`;
    expect(runProgram(body, { input: 'in' })).toMatchObject({
      stdout: 'in',
      stderr: 'one\ntwo\nno-such-tool: not found\n',
    });
  });
});

describe('without blocking', () => {
  test('input may be a stream, even an endless one', async () => {
    const input = Readable.from(
      (function* () {
        for (;;) yield 'line\n';
      })(),
    );
    const closed = new Promise((resolve) => input.on('close', resolve));
    expect((await runtime.capture2('head', ['-n', 1], { input })).stdout).toBe('line\n');
    await closed;
  });

  test('input that fails is not taken for the whole', async () => {
    async function* input() {
      yield 'part';
      throw new Error('source broke');
    }
    await expect(runtime.capture2('cat', { input: input() })).rejects.toThrow('source broke');
  });

  test('an abort ends the program and throws', async () => {
    const controller = new AbortController();
    const running = runtime.capture3('sleep', [60], { signal: controller.signal });
    controller.abort('enough');
    expect(await failureOf(running)).toMatchObject({
      name: 'AbortError',
      code: 'ABORT_ERR',
      cause: 'enough',
      signal: 'SIGTERM',
    });
  });
});
