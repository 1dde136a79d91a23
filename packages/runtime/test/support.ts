import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import * as runtime from '../src/index.ts';

export const PACKAGE = join(__dirname, '..');
export const LARGE = 'x'.repeat(2 << 20);

const root = realpathSync(mkdtempSync(join(tmpdir(), 'runtime-test-')));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** A new folder with these files in it. Those whose names end in `.sh` can be run. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(root, 'case-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text, { mode: name.endsWith('.sh') ? 0o755 : 0o644 });
  }
  return folder;
}

export const sh = (script) => ['sh', ['-c', script]];
export const shStage = (script, ...options) => ['sh', '-c', script, ...options];
export const endings = (statuses) => statuses.map(({ code, signal }) => signal ?? code);

/** The functions that have a twin, with the twin's results and errors as promises too. */
export const TWINS = ['', 'Sync'].map((suffix) => {
  const names = ['capture2', 'capture2e', 'capture3', 'system', 'pipeline', 'capturePipeline'];
  const functions = names.map((name) => [name, async (...args) => runtime[name + suffix](...args)]);
  return { mode: suffix ? 'sync' : 'async', sync: suffix !== '', ...Object.fromEntries(functions) };
});

/** What a promise rejects with. */
export const failureOf = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a failure, got ${JSON.stringify(value)}`)),
    (error) => error,
  );

let bundle;

/** Runs a program in a process of its own, with the runtime's exports in scope and an empty temporary folder. */
export function runProgram(body, options = {}) {
  if (bundle === undefined) {
    bundle = join(root, 'runtime.cjs');
    buildSync({ entryPoints: [join(PACKAGE, 'src/index.ts')], outfile: bundle, bundle: true, platform: 'node' });
  }
  const cwd = folderWith({
    'main.cjs': `const fs = require('fs');
      Object.assign(globalThis, require(${JSON.stringify(bundle)}));
      (async () => { ${body} })();`,
  });
  const temporary = folderWith();
  const env = { ...process.env, TMPDIR: temporary, ...options.env };
  const run = spawnSync(process.execPath, ['main.cjs'], { cwd, encoding: 'utf8', timeout: 60_000, ...options, env });
  return { stdout: run.stdout, stderr: run.stderr, status: run.status, temporary };
}
