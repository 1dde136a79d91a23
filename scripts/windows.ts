// Run by `npm run test:windows`, in the root folder: the runtime, fixed programs and the command, under Wine.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { after, before, test } from 'node:test';
import { prepareWine, runOnWindows, windowsPath } from './windows/wine.ts';

const COMMAND = resolve('dist/debash.cjs');
const RUNTIME = `const runtime = require(${JSON.stringify(windowsPath('packages/runtime/dist/index.cjs'))});`;
const SHARED_FILES = {
  'package.json': '{ "name": "on-windows" }\n',
  'bin/words.js': 'console.log(JSON.stringify(process.argv.slice(2)));\n',
  'bin/words.cmd': '@node "%~dp0words.js" %*\r\n',
  'bin/failing.bat': '@exit /b 7\r\n',
  'upper.js': "process.stdin.on('data', (bytes) => process.stdout.write(`${bytes}`.toUpperCase()));\n",
};

const root = mkdtempSync(join(tmpdir(), 'debash-windows-'));
before(prepareWine);
after(() => rmSync(root, { recursive: true, force: true }));

function projectWith(files: Record<string, string>): string {
  const folder = mkdtempSync(join(root, 'a project-'));
  for (const [name, text] of Object.entries({ ...SHARED_FILES, ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** The lines that a program prints, which has the runtime in scope and must succeed. */
function linesPrintedBy(body: string, files: Record<string, string> = {}): string[] {
  const folder = projectWith({ ...files, 'main.js': `${RUNTIME}\n(async () => {\n${body}\n})();\n` });
  const { status, output } = runOnWindows(folder, ['main.js']);
  assert.equal(status, 0, output);
  return output.split('\n').filter(Boolean);
}

test('batch files are found, and their statuses come back', () => {
  const printed = linesPrintedBy(`
    console.log(runtime.execProgramSync('words', ['one'], { encoding: 'utf8' }));
    console.log((await runtime.execProgramAsync('.\\\\bin\\\\words', ['two'])).stdout);
    console.log(runtime.spawnProgramSync('failing').status, (await runtime.system('failing')).code);
    console.log(runtime.capture3Sync('no-such-tool').status.code, runtime.execProgramSync('echo', ['built-in']).toString());`);
  assert.deepEqual(printed, ['["one"]', '["two"]', '7 7', '127 built-in']);
});

test('a value stays one argument, through a batch file and through shellQuote', () => {
  // Wine's cmd.exe does not treat `%`, `&&` and `||` as the real one does.
  const values = ['two words', '', 'a^b', '(x)', 'folder name\\', 'a;b=c', '*.js'];
  const printed = linesPrintedBy(`const values = ${JSON.stringify(values)};
    console.log(runtime.capture2Sync('words', values).stdout);
    console.log(require('child_process').execSync('words ' + values.map(runtime.shellQuote).join(' ')).toString());
    await runtime.capture2('words', ['a\\nb']).catch((error) => console.log(error.name));`);
  assert.deepEqual(printed, [JSON.stringify(values), JSON.stringify(values), 'TypeError']);
});

for (const suffix of ['', 'Sync']) {
  test(`pipelines and merged output: capturePipeline${suffix}, pipeline${suffix}, capture2e${suffix}`, () => {
    const files = {
      'endless.js': "for (;;) require('fs').writeSync(1, 'y'.repeat(4096));\n",
      'first.js': "process.stdin.once('data', () => (console.log('enough'), process.exit()));\n",
      'both.js': "for (const slot of [1, 2, 1]) require('fs').writeSync(slot, `${slot}`);\n",
    };
    const printed = linesPrintedBy(
      `const capture = async (...args) => runtime.capturePipeline${suffix}(...args);
      const upper = ['node', 'upper.js'];
      console.log((await capture([['words', 'a b'], upper], { check: true })).stdout);
      await capture([['failing'], upper], { check: true }).catch((error) => console.log(error.stage, error.status));
      console.log((await capture([['node', 'endless.js'], ['node', 'first.js']], { check: true })).stdout);
      await runtime.pipeline${suffix}([upper, upper], { input: 'kept', stdout: { file: 'out.txt' } });
      console.log(require('fs').readFileSync('out.txt', 'utf8'));
      console.log((await runtime.capture2e${suffix}('node', ['both.js'])).output);`,
      files,
    );
    assert.deepEqual(printed, ['["A B"]', '0 7', 'enough', 'KEPT', '121']);
  });
}

test('the command fixes a program, which then runs', () => {
  const folder = projectWith({
    'src/main.js': `const { execSync } = require('child_process');
exports.greet = (name) => execSync(\`words --name "\${name}"\`).toString();
execSync('mkdir -p made/below');
console.log(exports.greet('Ada L').trim(), require('fs').existsSync('made/below'));
console.log(execSync('words piped | node upper.js').toString());
`,
  });
  const report = runOnWindows(folder, [windowsPath(COMMAND), '--fix', '--strict', 'src\\*.js']).output;
  assert.doesNotMatch(readFileSync(join(folder, 'src/main.js'), 'utf8'), /execSync/, report);
  assert.deepEqual(runOnWindows(folder, ['src\\main.js']), { status: 0, output: '["--name","Ada L"] true\n["PIPED"]' });
});

test('a converted script runs', () => {
  const folder = projectWith({
    'release.sh':
      '#!/usr/bin/env bash\nset -e\nname=${1:-none}\nmkdir -p out\nwords "$name"\nfailing\necho unreached\n',
  });
  const converted = spawnSync(process.execPath, [COMMAND, 'convert', '--js', 'release.sh'], { cwd: folder });
  assert.equal(converted.status, 0, `${converted.stdout}${converted.stderr}`);
  assert.deepEqual(runOnWindows(folder, ['release.mjs', 'v 1']), { status: 7, output: '["v 1"]' });
});
