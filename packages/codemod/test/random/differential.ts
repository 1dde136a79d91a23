import { spawnSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { FILES } from './commands.ts';

const HEAD = [
  "const { exec, execFileSync, execSync, spawnSync } = require('node:child_process');",
  "const run = require('node:util').promisify(exec);",
  `exports.files = ${JSON.stringify(FILES)};`,
  'exports.cases = [];',
];

/** A line in which a tool or the shell complains. Its wording is not promised. */
const TOOL_COMPLAINT =
  /(cannot (open|create) .*\n)|(\/bin\/|\.\/a\.)?\b(sh|bash|nope|cd|cat|sort|grep|ls|rm|cp|mv|mkdir|touch|wc|uniq|tail|head|nl|read|write|out\d*|gone|sub|txt): .*(found|such file|directory|denied|exists|cannot|can't|same file).*\n?/gi;

/**
 * Rewrites the cases with the built command, and runs them before and after. A case's `body` is one line, by which its
 * fix is found. It runs from the root of the repository.
 */
export function compareCases(cases) {
  const first = compareOnce(cases);
  // The shell itself has races, such as whether it ends before its `input` is written.
  const suspects = cases.filter((_, at) => first[at].fault);
  const faults = suspects.length > 0 ? compareOnce(suspects).flatMap(({ fault }) => fault ?? []) : [];
  return { results: first, faults, rewritten: first.filter(({ isRewritten }) => isRewritten).length };
}

function compareOnce(cases) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'debash-shell-')));
  try {
    const folder = join(root, 'package');
    const file = join(folder, 'program.cjs');
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "os": ["linux"] }');
    writeFileSync(
      file,
      [...HEAD, ...cases.map(({ body }) => `exports.cases.push(async () => { ${body} });`)].join('\n'),
    );
    const before = observe(file, root);
    const [{ messages = [] } = {}] = JSON.parse(debash(folder, '--format', 'json'));
    debash(folder, '--fix');
    const after = observe(file, root);
    const rewrites = readFileSync(file, 'utf8').split('exports.cases.push(').slice(1);
    return cases.map(({ body }, at) => {
      const fixes = messages.filter(({ line, tier }) => line === HEAD.length + at + 1 && tier === 'corrective');
      const mayRaise = fixes.some(({ changes }) => changes.some((each) => each.includes('the call now fails')));
      const isRight = isDeepStrictEqual(before[at], after[at]) || (mayRaise && after[at].seen.failed === true);
      const code = rewrites[at].replace(/\s+/g, ' ');
      const isRewritten = !code.includes(body.replace(/\s+/g, ' '));
      return { code, isRewritten, fault: isRight ? undefined : describe(body, code, before[at], after[at]) };
    });
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

function debash(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [resolve('dist/debash.cjs'), '--strict', ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const trouble = /.*(debash failed|was dropped).*/.exec(stdout + stderr)?.[0];
  if (status > 1 || trouble) throw new Error(trouble ?? stderr + stdout.slice(-2000));
  return stdout;
}

function observe(file, root) {
  const [home, report, ...logs] = ['home', 'report', 'out', 'errors'].map((name) => join(root, name));
  const descriptors = logs.map((log) => openSync(log, 'w'));
  const variables = { HOME: home, LC_ALL: 'C.UTF-8', PAIR: 'a b', EMPTY: '', FOLDER: 'sub' };
  const driver = resolve('packages/codemod/test/random/driver.mjs');
  const { status } = spawnSync(process.execPath, [driver, file, home, report], {
    cwd: root,
    env: { PATH: `${resolve('fixtures/bin')}:${process.env.PATH}`, ...variables },
    stdio: ['ignore', ...descriptors],
    timeout: 100_000,
  });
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
  return [body, code, ...differences(before, after, [])].join('\n  ');
}
