import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { createModuleGraph } from '@debash/analysis/scan';
import { buildSync } from 'esbuild';
import { createChecker } from '../../../../engine/src/checker.ts';
import { RULES } from '../../../../engine/src/rule-list.ts';
import { randomCaller } from './callers.ts';
import { FILES, randomCommand } from './commands.ts';
import { randomFrom } from './random.ts';

const HEAD = [
  "const { exec, execFileSync, execSync, spawnSync } = require('node:child_process');",
  "const run = require('node:util').promisify(exec);",
  `exports.files = ${JSON.stringify(FILES)};`,
  'exports.cases = [];',
];

/** A line in which a tool or the shell complains. Its wording is not promised. */
const TOOL_COMPLAINT =
  /(cannot (open|create) .*\n)|(\/bin\/|\.\/a\.)?\b(sh|bash|nope|cd|cat|sort|grep|ls|rm|cp|mv|mkdir|touch|wc|uniq|tail|head|nl|read|write|out\d*|gone|sub|txt): .*(found|such file|directory|denied|exists|cannot|can't|same file).*\n?/gi;

export function randomCases(seed, count) {
  const random = randomFrom(seed);
  return Array.from({ length: count }, () => {
    const isBash = random.oneIn(5);
    const command = randomCommand(random, isBash);
    return { hides: command.hides, body: randomCaller(random, command, isBash) };
  });
}

/** Rewrites the cases with the engine, and runs them before and after. It runs from the root of the repository. */
export function compareCases(cases) {
  const first = compareOnce(cases);
  // The shell itself has races, such as whether it ends before its `input` is written.
  const suspects = cases.filter((_, at) => first.results[at].fault);
  const { results } = suspects.length > 0 ? compareOnce(suspects) : { results: [] };
  return { ...first, faults: [...first.problems, ...results.flatMap(({ fault }) => fault ?? [])] };
}

function compareOnce(cases) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'debash-shell-')));
  try {
    const entryPoints = ['packages/runtime/src/index.ts'];
    buildSync({ entryPoints, outfile: join(root, 'runtime.cjs'), bundle: true, platform: 'node' });
    const lines = cases.map(({ body }) => `exports.cases.push(async () => { ${body} });`);
    const original = [...HEAD, ...lines].join('\n');
    const { text, applied, findings, problems } = fix(join(root, 'program.cjs'), original);
    const [before, after] = [original, text].map((program) => observe(program, root));
    const rewrites = text.split('exports.cases.push(').slice(1);
    const results = cases.map(({ body, hides }, at) => {
      const fixes = applied.filter((each) => each.at.line === HEAD.length + at + 1);
      const mayRaise = hides && fixes.some(({ changes }) => changes.some((each) => each.includes('now fails too')));
      const isRight =
        fixes.length === 0 || isDeepStrictEqual(before[at], after[at]) || (mayRaise && after[at].seen.failed === true);
      const code = rewrites[at];
      return {
        body,
        code,
        tier: fixes[0]?.tier,
        fault: isRight ? undefined : describe(body, code, before[at], after[at]),
      };
    });
    const rewritten = results.filter(({ tier }) => tier).length;
    return { results, problems: problems.map(({ message }) => message), findings, rewritten };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

function fix(path, text) {
  const checker = createChecker({ graph: createModuleGraph({ wrappers: [] }), wrappers: [], escapers: [] });
  return checker.fix(path, text, {
    rules: new Map(RULES.map(({ name }) => [name, 'error'])),
    runtime: () => ({ specifier: './runtime.cjs', exports: undefined, whyNotMore: '' }),
  });
}

function observe(program, root) {
  const [file, home, report, ...logs] = ['program.cjs', 'home', 'report', 'out', 'errors'].map((name) =>
    join(root, name),
  );
  writeFileSync(file, program);
  const descriptors = logs.map((log) => openSync(log, 'w'));
  const variables = { HOME: home, LC_ALL: 'C.UTF-8', PAIR: 'a b', EMPTY: '', FOLDER: 'sub' };
  const { status } = spawnSync(
    process.execPath,
    [resolve('packages/translate/src/plan/test/driver.mjs'), file, home, report],
    {
      cwd: root,
      env: { PATH: `${resolve('fixtures/bin')}:${process.env.PATH}`, ...variables },
      stdio: ['ignore', ...descriptors],
      timeout: 100_000,
    },
  );
  descriptors.forEach((descriptor) => closeSync(descriptor));
  const [out, errors] = logs.map((log) => readFileSync(log, 'utf8').split('\0'));
  if (status !== 0) throw new Error(`Case ${out.length} ended the program:\n${errors.at(-1)}`);
  const runs = JSON.parse(readFileSync(report, 'utf8')).map((each, at) => ({
    ...each,
    out: out[at],
    errors: errors[at],
  }));
  return JSON.parse(JSON.stringify(runs), (_, value) =>
    typeof value === 'string' ? value.replace(TOOL_COMPLAINT, '') : value,
  );
}

function describe(body, code, before, after) {
  const differences = (was, now, path) => {
    if (isDeepStrictEqual(was, now)) return [];
    if (path.length === 2 || typeof was !== 'object')
      return `${path.join('.')}: ${JSON.stringify(was)} became ${JSON.stringify(now)}`;
    return Object.keys({ ...was, ...now }).flatMap((key) => differences(was[key], now[key], [...path, key]));
  };
  return [body, code.replace(/\s+/g, ' '), ...differences(before, after, [])].join('\n  ');
}
