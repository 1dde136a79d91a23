import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type Benchmarks, compare, installPinned, report, type Sampler } from './measure.ts';
import {
  largeFile,
  manyCalls,
  NAMES_PROCESS_MODULE,
  realTree,
  repeated,
  type Tree,
  withoutShellOuts,
  writeTree,
} from './trees.ts';

const DEBASH = resolve('dist/debash.cjs');
const ESLINT = resolve('node_modules/eslint/bin/eslint.js');
const ROUNDS = { rounds: 3, warmUp: 1 };

const work = mkdtempSync(join(tmpdir(), 'debash-bench-'));
process.on('exit', () => rmSync(work, { recursive: true, force: true }));

/** Node reads extra certificates as it starts, which would flatter every ratio. The code cache starts empty. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, XDG_CACHE_HOME: work };

function write(name: string, text: string): string {
  writeFileSync(join(work, name), text);
  return join(work, name);
}

const NOTE_USAGE = write(
  'note-usage.cjs',
  `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(join(work, 'usage'))}, JSON.stringify({
    peak: Number(/VmHWM:\\s*(\\d+)/.exec(require('fs').readFileSync('/proc/self/status', 'utf8'))[1]) / 1024,
  })));`,
);

interface Run {
  cwd: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
  /** Untimed, before each run. */
  prepare?(): void;
}

/** Compares runs of Node by their time and their peak memory. */
async function compareRuns(title: string, runs: Record<string, Run>, rounds = ROUNDS): Promise<void> {
  const usage = new Map<string, { peak: number }>();
  const samplerFor = (name: string, { cwd, args, env, prepare }: Run): Sampler => {
    return () => {
      prepare?.();
      const start = performance.now();
      const { status, stderr } = spawnSync(process.execPath, ['--require', NOTE_USAGE, ...args], {
        cwd,
        env: { ...ENVIRONMENT, ...env },
        stdio: ['ignore', 'ignore', 'pipe'],
      });
      const elapsed = performance.now() - start;
      if (status !== 0 && status !== 1) throw new Error(`${name} failed: ${stderr.toString().slice(-2000)}`);
      usage.set(name, JSON.parse(readFileSync(join(work, 'usage'), 'utf8')));
      return elapsed;
    };
  };
  report(
    title,
    await compare(Object.fromEntries(Object.entries(runs).map(([name, run]) => [name, samplerFor(name, run)])), rounds),
  );
  const notes = [...usage].map(([name, { peak }]) => `${name}: ${peak.toFixed(0)} MB`);
  console.log(`\nPeak memory. ${notes.join('; ')}.`);
}

/** The lines of a config that parses the whole tree, and adds `entry`. */
function configWith(entry: string): string {
  const from = (name: string) => `require(${JSON.stringify(createRequire(resolve('package.json')).resolve(name))})`;
  return `[
    { linterOptions: { noInlineConfig: true } },
    { files: ['**/*.js', '**/*.jsx'], languageOptions: { sourceType: 'module', parserOptions: { ecmaFeatures: { jsx: true, globalReturn: true } } } },
    { files: ['**/*.ts', '**/*.tsx'], languageOptions: { parser: ${from('typescript-eslint')}.parser } },
    ${entry.replace('RECOMMENDED', `${from('@eslint/js')}.configs.recommended`)}
  ]`;
}

const PLUGIN = `require(${JSON.stringify(resolve('dist/plugin.cjs'))}).configs.recommended`;

function eslint(cwd: string, name: string, entry: string): Run {
  return {
    cwd,
    args: [ESLINT, '--format', 'json', '--config', write(`${name}.cjs`, `module.exports = ${configWith(entry)};`), '.'],
  };
}

function describe(tree: Tree): string {
  const naming = [...tree.values()].filter((text) => NAMES_PROCESS_MODULE.test(text)).length;
  return `${tree.size} files, ${naming} of which name a process module`;
}

const folderOf = (name: string, tree: Tree) => writeTree(join(work, name), tree);

async function compareCommands(): Promise<void> {
  const tree = realTree();
  const cwd = folderOf('real', tree);
  const security = join(
    installPinned('security', { 'eslint-plugin-security': '4.2.1' }),
    'node_modules/eslint-plugin-security',
  );
  const rule = `{ plugins: { security: require(${JSON.stringify(security)}) }, rules: { 'security/detect-child-process': 2 } }`;
  await compareRuns(describe(tree), {
    'ESLint with one rule': eslint(cwd, 'security', rule),
    debash: { cwd, args: [DEBASH] },
  });
}

async function compareStarts(): Promise<void> {
  const cwd = folderOf('small', manyCalls(1));
  const runs = {
    'node -e 0': { cwd, args: ['-e', '0'] },
    debash: { cwd, args: [DEBASH] },
    'debash with no code cache': { cwd, args: [DEBASH], env: { NODE_DISABLE_COMPILE_CACHE: '1' } },
  };
  await compareRuns('One small file with a finding', runs, { rounds: 30, warmUp: 2 });
}

async function compareOnLargeFile(): Promise<void> {
  const tree = largeFile(4_900_000);
  const cwd = folderOf('large', tree);
  const runs = {
    debash: { cwd, args: [DEBASH], prepare: () => folderOf('large', tree) },
    'debash --fix': { cwd, args: [DEBASH, '--fix'], prepare: () => folderOf('large', tree) },
  };
  await compareRuns('A file of 4.9 MB', runs, { rounds: 1, warmUp: 0 });
}

async function compareOnQuietTree(): Promise<void> {
  const tree = withoutShellOuts(realTree());
  const cwd = folderOf('quiet', tree);
  const reader = `const fs = require('fs');
    for (const entry of fs.readdirSync('.', { recursive: true, withFileTypes: true }))
      if (entry.isFile()) fs.readFileSync(entry.parentPath + '/' + entry.name, 'utf8');`;
  const runs = { 'reading every file': { cwd, args: [write('reader.cjs', reader)] }, debash: { cwd, args: [DEBASH] } };
  await compareRuns(describe(tree), runs, { rounds: 15, warmUp: 1 });
}

async function comparePlugin(): Promise<void> {
  const cwd = folderOf('real', realTree());
  await compareRuns('ESLint on the same tree', {
    recommended: eslint(cwd, 'recommended', 'RECOMMENDED'),
    'recommended and debash': eslint(cwd, 'plugin', `RECOMMENDED, ${PLUGIN}`),
  });
}

/** Each pass lints other text, as an editor does after a key is pressed. */
async function compareWarmLints(): Promise<void> {
  const tree = realTree();
  const cwd = folderOf('real', tree);
  const require = createRequire(resolve('package.json'));
  const { Linter } = require('eslint') as typeof import('eslint');
  for (const path of ['pm2_7.0.4/lib/Common.js', 'systeminformation_5.27.11/lib/system.js']) {
    const text = tree.get(path) ?? '';
    let edits = 0;
    const samplerFor = (name: string, entry: string): Sampler => {
      const config = require(write(`${name}.cjs`, `module.exports = ${configWith(entry)};`));
      const linter = new Linter({ cwd });
      return () => {
        const start = performance.now();
        linter.verify(`${text}// ${edits++}\n`, config, join(cwd, path));
        return performance.now() - start;
      };
    };
    const contenders = {
      recommended: samplerFor('warm', 'RECOMMENDED'),
      'recommended and debash': samplerFor('warm-plugin', `RECOMMENDED, ${PLUGIN}`),
    };
    report(
      `Linting ${path} (${text.split('\n').length} lines) again`,
      await compare(contenders, { rounds: 60, warmUp: 30 }),
    );
  }
}

async function compareSizes(): Promise<void> {
  const real = realTree();
  const part = new Map([...real].filter(([path]) => /^(pm2|react-dev-utils|np)_/.test(path)));
  const quiet = withoutShellOuts(real);
  const pairs: [string, Tree, Tree, string[][]][] = [
    [`${part.size} real files`, part, repeated(part, 10), [[], ['--fix']]],
    ['200 calls in one file', manyCalls(200), manyCalls(2000), [[], ['--fix']]],
    [`${quiet.size} files with no shell-outs`, quiet, repeated(quiet, 10), [[]]],
  ];
  for (const [title, usual, tenfold, modes] of pairs) {
    for (const flags of modes) {
      const runOn = (name: string, tree: Tree): Run => {
        return {
          cwd: folderOf(name, tree),
          args: [DEBASH, ...flags],
          prepare: () => flags.length > 0 && folderOf(name, tree),
        };
      };
      await compareRuns(
        [title, ...flags].join(', '),
        { once: runOn('usual', usual), 'ten times': runOn('tenfold', tenfold) },
        { rounds: 3, warmUp: 0 },
      );
    }
  }
}

export const LINT: Benchmarks = {
  command: compareCommands,
  start: compareStarts,
  large: compareOnLargeFile,
  quiet: compareOnQuietTree,
  plugin: comparePlugin,
  editor: compareWarmLints,
  scale: compareSizes,
};
