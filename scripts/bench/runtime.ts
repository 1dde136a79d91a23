// Measures the built runtime beside child_process, execa, zx and tinyexec.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildPackage } from '../../packages/runtime/scripts/build-package.ts';
import { type Benchmarks, compare, installPinned, report, type Sampler } from './measure.ts';

const folder = installPinned('runtime', { execa: '9.6.1', tinyexec: '1.5.1', zx: '8.8.5' });
const installed = join(folder, 'node_modules/@debash/runtime');
buildPackage(resolve('packages/runtime'), join(installed, 'dist'));
copyFileSync('packages/runtime/package.json', join(installed, 'package.json'));

let programCount = 0;

/** Runs an ES module in a new process each time, and samples what `figure` says of its timed `work`. */
function fresh(setUp: string, work: string, figure = 'performance.now() - start'): Sampler {
  const path = join(folder, `program-${programCount++}.js`);
  writeFileSync(
    path,
    `${setUp};\nconst start = performance.now();\n${work};\nconst figure = ${figure};\nconsole.log(figure);`,
  );
  // A child's peak memory starts from its parent's, so a small process stands between.
  const args = ['-c', '"$0" "$1"; exit $?', process.execPath, path];
  return () => Number(execFileSync('sh', args, { encoding: 'utf8' }));
}

// The cost of starting a program grows with the size of the parent, so these run in a plain Node process.
function warm(name: string): void {
  const outfile = join(folder, 'warm.js');
  const entryPoints = ['scripts/bench/runtime-warm.ts'];
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    external: ['@debash/runtime'],
    tsconfigRaw: {},
  });
  execFileSync(process.execPath, [outfile, name], { stdio: 'inherit' });
}

const importing = (names: string, from = '@debash/runtime') => `import { ${names} } from '${from}'`;

async function compareImports(): Promise<void> {
  const names = ['tinyexec', '@debash/runtime', 'execa', 'zx'];
  const contenders = Object.fromEntries(names.map((name) => [name, fresh('', `await import('${name}')`)]));
  report('Import', await compare(contenders, { rounds: 24 }));
}

async function compareFirstCalls(): Promise<void> {
  const contenders = {
    execSync: fresh(importing('execSync', 'node:child_process'), "execSync('seq 100 | tac')"),
    capturePipelineSync: fresh(importing('capturePipelineSync'), "capturePipelineSync([['seq', 100], ['tac']])"),
    capturePipeline: fresh(importing('capturePipeline'), "await capturePipeline([['seq', 100], ['tac']])"),
  };
  report('A pipeline of two processes, first call', await compare(contenders, { rounds: 24 }));
}

async function compareGigabytes(): Promise<void> {
  const line = 'head -c 1000000000 /dev/zero | cat | wc -c';
  const stages = JSON.stringify(line.split(' | ').map((stage) => stage.split(' ')));
  const programs = {
    bash: [importing('execFileSync', 'node:child_process'), `execFileSync('bash', ['-c', '${line}'])`],
    capturePipeline: [importing('capturePipeline'), `(await capturePipeline(${stages})).stdout`],
    capturePipelineSync: [importing('capturePipelineSync'), `capturePipelineSync(${stages}).stdout`],
    execa: [
      `${importing('execa', 'execa')}; const run = execa({ buffer: false })`,
      '(await run`head -c 1000000000 /dev/zero`.pipe(run`cat`).pipe`wc -c`).stdout',
    ],
    zx: [importing('$', 'zx'), '(await $`head -c 1000000000 /dev/zero`.pipe($`cat`).pipe($`wc -c`)).stdout'],
  };
  const contenders = (figure?: string) =>
    Object.fromEntries(
      Object.entries(programs).map(([name, [setUp = '', work]]) => [
        name,
        fresh(setUp, `if (Number(${work}) !== 1e9) throw new Error('Bytes were lost')`, figure),
      ]),
    );
  report('1 GB through three stages', await compare(contenders(), { rounds: 5, warmUp: 0 }));
  const peaks = await compare(contenders('process.resourceUsage().maxRSS / 1024'), { rounds: 1, warmUp: 0 });
  report('The same: peak memory of the Node process', peaks, 'MB');
}

export const RUNTIME: Benchmarks = {
  import: compareImports,
  capture: () => warm('capture'),
  single: () => warm('single'),
  pipeline: () => warm('pipeline'),
  first: compareFirstCalls,
  gigabyte: compareGigabytes,
};
