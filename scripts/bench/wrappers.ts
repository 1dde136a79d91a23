import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type Benchmarks, compare, report, type Sampler, timed } from './measure.ts';

const CALLS_IN_A_FILE = 10;
const USUAL_FILES = 10;

const WRAPPERS = `const { execSync } = require('node:child_process');
const run = (command, options = {}) => execSync(command, { encoding: 'utf8', ...options });
exports.git = (args, options) => run(\`git \${args}\`, options);
`;

function callerOf(file: number): string {
  const calls = Array.from(
    { length: CALLS_IN_A_FILE },
    (_, at) => `exports.tag${at} = (name, cwd) => git(\`tag -m "\${name}" v${file}.${at}\`, { cwd });\n`,
  );
  return `const { git } = require('../git.cjs');\n${calls.join('')}`;
}

/** Times `--fix` on a fresh project. With `isBlocked`, one caller needs the shell, so that the others are quoted. */
function fixing(files: number, isBlocked: boolean): Sampler {
  return async () => {
    const folder = mkdtempSync(join(tmpdir(), 'debash-bench-'));
    mkdirSync(join(folder, 'lib'));
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    writeFileSync(join(folder, 'git.cjs'), WRAPPERS + (isBlocked ? "exports.git('log > log.txt');\n" : ''));
    for (let file = 0; file < files; file++) writeFileSync(join(folder, `lib/caller${file}.cjs`), callerOf(file));
    const elapsed = await timed(() =>
      spawnSync(process.execPath, [resolve('dist/debash.cjs'), '--fix'], { cwd: folder }),
    )();
    const expected = isBlocked ? 'shellQuote(name)' : "git(['tag', '-m', name,";
    const isFixed = readFileSync(join(folder, `lib/caller${files - 1}.cjs`), 'utf8').includes(expected);
    rmSync(folder, { recursive: true });
    if (!isFixed) throw new Error(`The last caller does not have ${expected}`);
    return elapsed;
  };
}

async function compareSizes(): Promise<void> {
  for (const isBlocked of [false, true]) {
    const sizes = [USUAL_FILES, USUAL_FILES * 10].map((files) => [
      `${files * CALLS_IN_A_FILE} callers in ${files} files`,
      fixing(files, isBlocked),
    ]);
    const title = `--fix on a wrapper in two layers, which ${isBlocked ? 'one caller keeps on the shell' : 'changes with its callers'}`;
    report(title, await compare(Object.fromEntries(sizes), { rounds: 3 }));
  }
}

export const WRAPPER_FIXES: Benchmarks = { wrappers: compareSizes };
