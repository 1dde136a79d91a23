import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type Benchmarks, compare, report, timed } from './measure.ts';

const PROGRAM = `const { execSync } = require('node:child_process');
module.exports = (file) => execSync(\`cat "\${file}" | grep 1 | sort | uniq\`, { encoding: 'utf8' });
`;

/** The lines come from a fixed seed. `values` is how many different ones there can be. */
function linesOf(count: number, values: number): string {
  let state = 1;
  return Array.from({ length: count }, () => `${(state = (state * 48271) % 2147483647) % values}\n`).join('');
}

/** Times what `--fix` really writes, beside the program that it started from. */
async function compareChains(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'debash-bench-'));
  const path = (name: string) => join(folder, name);
  writeFileSync(path('package.json'), '{}');
  writeFileSync(path('after.cjs'), PROGRAM);
  execFileSync(process.execPath, [resolve('dist/debash.cjs'), '--fix'], { cwd: folder });
  if (readFileSync(path('after.cjs'), 'utf8').includes('execSync')) throw new Error('The program was not rewritten');
  writeFileSync(path('before.cjs'), PROGRAM.replace("'utf8'", "'utf8', maxBuffer: 1e9"));
  const load = (name: string): ((file: string) => string) => createRequire(path('package.json'))(path(name));
  const [before, after] = [load('before.cjs'), load('after.cjs')];

  for (const [count, values, rounds] of [
    [100, 1e9, 200],
    [1e5, 1e3, 20],
    [1e5, 1e9, 20],
    [2e6, 1e3, 3],
    [2e6, 1e9, 3],
  ] as const) {
    writeFileSync(path('input'), linesOf(count, values));
    const { stdout } = spawnSync('sh', ['-c', 'grep 1 input | LC_ALL=C sort -u'], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 1e9,
    });
    const contenders = {
      execSync: timed(() => before(path('input')), stdout),
      rewritten: timed(() => after(path('input')), stdout),
    };
    const title = `cat | grep | sort | uniq on ${count.toLocaleString('en')} lines, ${values < count ? 'many repeated' : 'nearly all different'}`;
    report(title, await compare(contenders, { rounds }));
  }
  rmSync(folder, { recursive: true });
}

export const REWRITES: Benchmarks = { chain: compareChains };
