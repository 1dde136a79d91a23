import { readdirSync } from 'node:fs';
import { runProgram } from '../../test/support.ts';

const ENDINGS = `
  const sleeper = ['sleep', 600];
  const calls = [capturePipeline, capturePipelineSync].flatMap((run) => [
    () => run([['echo'], ['cat']]),
    () => run([['false'], ['cat']], { check: true }),
    () => run([['yes'], ['no-such-tool'], ['cat']], { input: 'unread' }),
    () => run([['cat', { stdin: { file: 'main.cjs' } }], ['cat', { stdout: { file: 'no/such/file' } }]]),
    () => run([sleeper, sleeper], { timeout: 5 }),
    () => run([['yes'], ['cat']], { maxBuffer: 10 }),
  ]);
  calls.push(
    () => capturePipeline([sleeper, sleeper], { signal: AbortSignal.timeout(5) }),
    () => capturePipeline([sleeper, ['echo', 'x'.repeat(1 << 21)]]),
    () => capture3('no-such-tool'),
    () => capture2Sync('cat', ['/dev/stdin'], { input: 'a', stderr: 'stdout' }),
    () => popen3('sleep', [600], () => { throw new Error('mine'); }),
    () => pipelineRW([['cat'], ['cat']], () => 'unused'),
    () => popen3('true').status,
    () => execProgramAsync('no-such-tool'),
    () => execProgramAsync('main.cjs/x'),
  );
  const runAll = async () => {
    for (const call of calls) try { await call(); } catch {}
    await new Promise((resolve) => setTimeout(resolve, 50));
  };`;

const onLinux = process.platform === 'linux' ? test : test.skip;

onLinux('no descriptor, child or temporary file is left, however a call ends', () => {
  const { stdout, stderr, status, temporary } = runProgram(`${ENDINGS}
    // The FIFOs that are kept for reuse are open as paths only.
    const isOpen = (name) => {
      try {
        return !(parseInt(/flags:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/fdinfo/' + name, 'utf8'))[1], 8) & 0o10000000);
      } catch {}
    };
    await runAll();
    const before = fs.readdirSync('/proc/self/fd').filter(isOpen).length;
    for (let round = 0; round < 3; round++) await runAll();
    const all = fs.readdirSync('/proc/self/fd');
    const open = all.filter(isOpen).length;
    const children = fs.readdirSync('/proc/self/task').map((task) => fs.readFileSync('/proc/self/task/' + task + '/children', 'utf8'));
    console.log(JSON.stringify({ leaked: open - before, spare: all.length - open, children: children.join('') }));`);
  expect([stderr, status, readdirSync(temporary)]).toEqual(['', 0, []]);
  const { spare, ...left } = JSON.parse(stdout);
  expect(left).toEqual({ leaked: 0, children: '' });
  expect(spare).toBeLessThanOrEqual(25);
});

test('the process exits when its work is done, and a status that is awaited late is no unhandled rejection', () => {
  const body = `const timeout = 1e6;
    capturePipelineSync([['echo'], ['cat']], { timeout });
    await capturePipeline([['echo'], ['cat']], { timeout });
    popen3('false', { timeout });
    const { statuses } = pipelineRW([['echo'], ['false']], { check: true });
    setTimeout(() => Promise.allSettled(statuses), 100);
    spawnProgram('no-such-tool', { timeout });
    execProgram('no-such-tool', { timeout });`;
  expect(runProgram(body)).toMatchObject({ status: 0, stderr: '' });
});

test('pipes are still real when TMPDIR cannot be used', () => {
  const body = `const stages = [['true'], ['test', '-p', '/dev/stdin']];
    console.log(await pipeline(stages).then(([, last]) => last.code), pipelineSync(stages)[1].code);`;
  expect(runProgram(body, { env: { TMPDIR: '/no/such/folder' } }).stdout).toBe('0 0\n');
});

test('works inside a worker thread', () => {
  const inner = `const { capturePipeline, capturePipelineSync } = require(require('worker_threads').workerData);
    const stages = [['yes'], ['head', '-n', 1]];
    capturePipeline(stages).then(({ stdout }) => console.log(stdout + capturePipelineSync(stages).stdout));`;
  const body = `new (require('worker_threads').Worker)(${JSON.stringify(inner)}, { eval: true, workerData: module.children[0].id });`;
  expect(runProgram(body)).toMatchObject({ stdout: 'y\ny\n\n', stderr: '', status: 0 });
});

test('a failure under check that nobody ever looks at ends the process', () => {
  const { status, stderr } = runProgram(`popen3('false', { check: true });`);
  expect([status, stderr]).toEqual([1, expect.stringContaining('Command failed: false')]);
});
