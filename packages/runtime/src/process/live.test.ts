import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { endings, folderWith, LARGE, sh } from '../../test/support.ts';
import { eachLine, pipelineR, pipelineRW, pipelineStart, pipelineW, popen2, popen2e, popen3 } from '../index.ts';

let mockPlumbing = {};
jest.mock('./fifo.ts', () => {
  const actual = jest.requireActual('./fifo.ts');
  return { ...actual, reuseFifos: (names) => (mockPlumbing.lacksFifos ? new Map() : actual.reuseFifos(names)) };
});
afterEach(() => delete process.chdir.disabled);

describe.each([
  ['FIFOs', {}],
  ['FIFOs that cannot be watched', { isLikeWorker: true }],
  ['no FIFOs', { lacksFifos: true }],
])('live streams with %s', (_, plumbing) => {
  beforeEach(() => {
    mockPlumbing = plumbing;
    process.chdir.disabled = plumbing.isLikeWorker;
  });

  test('popen2 holds a conversation', async () => {
    const { stdin, stdout, status, pid } = popen2('cat');
    const replies = eachLine(stdout);
    for (const word of ['one', 'two']) {
      stdin.write(`${word}\n`);
      expect((await replies.next()).value).toBe(word);
    }
    stdin.end();
    expect(await status).toEqual({ success: true, code: 0, signal: null, pid });
    expect((await replies.next()).done).toBe(true);
  });

  test('popen3 keeps output that is read after the exit', async () => {
    const { stdout, stderr, status } = popen3(...sh('echo out; echo error >&2; exit 3'));
    expect((await status).code).toBe(3);
    expect([await text(stdout), await text(stderr)]).toEqual(['out\n', 'error\n']);
  });

  test('popen2e gives both streams as one', async () => {
    const merged = await popen2e(...sh('echo a; echo b >&2; echo c'), ({ output }) => text(output));
    // Without a FIFO there are two pipes, and no order between them.
    expect(plumbing.lacksFifos ? `${merged.trim().split('\n').sort().join('\n')}\n` : merged).toBe('a\nb\nc\n');
  });

  test('a program that cannot start complains and gives 127', async () => {
    const { stdin, stderr, status, pid, kill } = popen3('no-such-tool');
    stdin.end('unread');
    expect([pid, kill(), await text(stderr), (await status).code]).toEqual([
      undefined,
      false,
      'no-such-tool: not found\n',
      127,
    ]);
  });

  test('pipelineRW carries more than a pipe holds', async () => {
    const copied = await pipelineRW([['cat'], ['cat']], ({ stdin, stdout }) => (stdin.end(LARGE), text(stdout)));
    expect(copied.length).toBe(LARGE.length);
  });

  test('a callback need not end stdin, and the call waits for the programs', async () => {
    const cwd = folderWith();
    const value = await pipelineW([['sort'], ['uniq']], { cwd, stdout: { file: 'out' } }, ({ stdin }) => {
      stdin.write('b\na\nb\n');
      return 7;
    });
    expect([value, readFileSync(join(cwd, 'out'), 'utf8')]).toEqual([7, 'a\nb\n']);
  });

  test('a callback may stop reading an endless writer, even under check', async () => {
    const first = await pipelineR([['yes'], ['cat']], { check: true, stderr: 'ignore' }, async ({ stdout }) => {
      for await (const line of eachLine(stdout)) return line;
    });
    expect(first).toBe('y');
  });

  test('a callback that throws ends the program', async () => {
    let ending;
    const running = popen3('sleep', [60], ({ status }) => {
      ending = status;
      throw new Error('mine');
    });
    await expect(running).rejects.toThrow('mine');
    expect((await ending).signal).toBe('SIGTERM');
  });

  test('check rejects the status, or the call that has a callback', async () => {
    await expect(popen2('false', { check: true }).status).rejects.toMatchObject({ status: 1 });
    await expect(pipelineStart([['false'], ['true']], { check: true }, () => 1)).rejects.toMatchObject({ stage: 0 });
  });

  test('kill, a timeout and an abort end every stage', async () => {
    const stages = [
      ['sleep', 60],
      ['sleep', 60],
    ];
    const killed = pipelineStart(stages);
    expect(killed.kill('SIGINT')).toBe(true);
    expect(endings(await Promise.all(killed.statuses))).toEqual(['SIGINT', 'SIGINT']);
    expect(endings(await Promise.all(pipelineStart(stages, { timeout: 20 }).statuses))).toEqual(['SIGTERM', 'SIGTERM']);
    const controller = new AbortController();
    const aborted = pipelineR(
      stages,
      { signal: controller.signal },
      ({ stdout }) => (controller.abort(), text(stdout)),
    );
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('takes input and an encoding', async () => {
    const chunks = await popen2('cat', { input: 'é', encoding: 'utf8' }, ({ stdout }) => stdout.toArray());
    expect(chunks).toEqual(['é']);
  });
});

test('eachLine joins lines and characters that are split between reads', async () => {
  const bytes = [...Buffer.from('é\n\na\r\nlast')].map((byte) => Buffer.from([byte]));
  expect(await Readable.from(eachLine(Readable.from(bytes))).toArray()).toEqual(['é', '', 'a\r', 'last']);
});
