import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPackage } from '../scripts/build-package.ts';
import * as runtime from '../src/index.ts';
import { folderWith, PACKAGE } from './support.ts';

const MODULES = join(PACKAGE, '../../node_modules');
const read = (name) => readFileSync(join(PACKAGE, name), 'utf8');
const manual = read('README.md');

const USE = `const stages = [['yes'], ['head', '-n', 1]];
  const all = async () => [
    runtime.capturePipelineSync(stages).stdout,
    (await runtime.capturePipeline(stages)).stdout,
    runtime.execProgramSync('echo', ['y'], { encoding: 'utf8' }),
    runtime.unlines(runtime.lines(runtime.readTextSync(runtime.makeTemporarySync({ template: 'made.XXX' })) + 'y')),
  ].join('');`;
const PRINTED = 'y\n'.repeat(4);
const REPORT = 'all().then((text) => process.stdout.write(text + Object.keys(runtime).sort()));';

const project = folderWith({
  'package.json': '{}',
  'main.mjs': `import * as runtime from '@debash/runtime'; ${USE} ${REPORT}`,
  'main.cjs': `const runtime = require('@debash/runtime'); ${USE} ${REPORT}`,
  'covered.test.js': `const runtime = require('./covered.js'); ${USE}
    test('runs', async () => expect(await all()).toBe(${JSON.stringify(PRINTED)}));`,
  'consumer.mts': read('test/consumer.ts'),
  'consumer.cts': read('test/consumer.ts'),
});

function run(file, args, cwd = project) {
  const { status, stdout, stderr } = spawnSync(file, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${file} ${args.join(' ')} ended with ${status}\n${stdout}${stderr}`);
  return stdout;
}

const tool = (name, ...args) => run(join(MODULES, '.bin', name), args);

beforeAll(() => {
  const source = folderWith({ 'package.json': read('package.json') });
  buildPackage(PACKAGE, join(source, 'dist'));
  const tarball = run('npm', ['pack', '--ignore-scripts', '--silent'], source).trim();
  run('npm', ['install', '--offline', '--no-audit', '--no-fund', join(source, tarball)]);
  symlinkSync(join(MODULES, '@types'), join(project, 'node_modules/@types'));
});

describe('the installed package', () => {
  const expected = PRINTED + Object.keys(runtime).sort();

  test.each(['main.mjs', 'main.cjs'])('runs from %s, with every export', (main) => {
    expect(run(process.execPath, [main])).toBe(expected);
  });

  test.each([
    ['main.mjs', 'esm', 'bundle.mjs'],
    ['main.mjs', 'cjs', 'bundle.cjs'],
    ['main.cjs', 'cjs', 'bundle.cjs'],
  ])('runs from %s, bundled and minified as %s', (main, format, outfile) => {
    const options = { bundle: true, minify: true, keepNames: true, platform: 'node' };
    buildSync({ ...options, absWorkingDir: project, entryPoints: [main], format, outfile });
    expect(run(process.execPath, [outfile])).toBe(expected);
  });

  test('runs under jest with coverage', () => {
    // Outside node_modules it is instrumented, as a copy in a project would be.
    cpSync(join(project, 'node_modules/@debash/runtime/dist/index.cjs'), join(project, 'covered.js'));
    const config = JSON.stringify({
      rootDir: project,
      cacheDirectory: join(project, 'cache'),
      coverageReporters: ['text'],
    });
    expect(tool('jest', '--coverage', '--config', config)).toMatch(/covered\.js +\| +[1-9]/);
  });

  test("has types that follow the encoding, and that match Node's in the drop-ins", () => {
    const options = ['--noEmit', '--strict', '--module', 'node16', '--types', 'node', '--lib', 'es2020'];
    expect(tool('tsc', ...options, 'consumer.mts', 'consumer.cts')).toBe('');
  });
});

describe('the manual', () => {
  const examples = [...manual.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => [code.split('\n')[0], code]);

  test.each(examples)('tells what is printed by: %s', (_, code) => {
    writeFileSync(join(project, 'example.mjs'), code);
    const promised = [...code.matchAll(/^\/\/ → (.*)/gm)].map(([, line]) => line);
    expect(run(process.execPath, ['example.mjs']).split('\n').filter(Boolean)).toEqual(promised);
  });

  test('names every export', () => {
    const isNamed = (name) => manual.includes(`\`${name}\``) || manual.includes(`\`${name}(`);
    const isTwin = (name) => manual.includes(`\`${name.replace(/Sync$/, '')}\`†`);
    expect(Object.keys(runtime).filter((name) => !isNamed(name) && !isTwin(name))).toEqual([]);
  });
});
