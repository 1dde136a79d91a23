// Compares translated filters with the real tools on random pipelines, patterns and inputs, and rewritten calls with
// the shell on random command lines.
// Usage: npm run fuzz -- [--runs 2000] [--seed N] [KIND…]
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { runTrials, TRIALS } from '../packages/translate/src/tools/filters/test/properties.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '2000' }, seed: { type: 'string', default: String(Date.now() % 1e6) } },
});
const [runs, seed] = [Number(values.runs), Number(values.seed)];
const kinds = [...Object.keys(TRIALS), 'shell'];
const unknown = positionals.find((kind) => !kinds.includes(kind));

if (unknown !== undefined || !Number.isInteger(seed) || !(runs > 0)) {
  console.error(`Usage: fuzz [--runs N] [--seed N] [KIND…]\nKinds: ${kinds.join(', ')}`);
  process.exit(2);
}

console.log(`Seed ${seed}, ${runs} runs of each kind`);
for (const [kind, trials] of Object.entries(TRIALS)) {
  if (positionals.length > 0 && !positionals.includes(kind)) continue;
  const { translated, failure } = runTrials(trials, seed, runs);
  console.log(failure === undefined ? `${kind}: ${translated} translated, none wrong` : `${kind}: WRONG ${failure}\n`);
  if (failure !== undefined) process.exitCode = 1;
}

if (positionals.length === 0 || positionals.includes('shell')) {
  const jest = ['node_modules/jest/bin/jest.js', '-i', 'packages/codemod/src/random-programs.test.ts'];
  const env = { ...process.env, FUZZ_RUNS: String(runs), FUZZ_SEED: String(seed) };
  if (spawnSync(process.execPath, jest, { env, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
