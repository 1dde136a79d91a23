// Compares translated filters with the real tools on random pipelines, patterns and inputs.
// Usage: npm run fuzz -- [--runs 2000] [--seed N] [KIND…]
import { parseArgs } from 'node:util';
import { runTrials, TRIALS } from '../packages/translate/src/tools/filters/test/properties.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '2000' }, seed: { type: 'string', default: String(Date.now() % 1e6) } },
});
const [runs, seed] = [Number(values.runs), Number(values.seed)];
const unknown = positionals.find((kind) => !(kind in TRIALS));

if (unknown !== undefined || !Number.isInteger(seed) || !(runs > 0)) {
  console.error(`Usage: fuzz [--runs N] [--seed N] [KIND…]\nKinds: ${Object.keys(TRIALS).join(', ')}`);
  process.exit(2);
}

console.log(`Seed ${seed}, ${runs} runs of each kind`);
for (const [kind, trials] of Object.entries(TRIALS)) {
  if (positionals.length > 0 && !positionals.includes(kind)) continue;
  const { translated, failure } = runTrials(trials, seed, runs);
  console.log(failure === undefined ? `${kind}: ${translated} translated, none wrong` : `${kind}: WRONG ${failure}\n`);
  if (failure !== undefined) process.exitCode = 1;
}
