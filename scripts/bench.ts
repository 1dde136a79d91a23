// npm run bench [-- NAME…]
import { CONVERT } from './bench/convert.ts';
import { LINT } from './bench/lint.ts';
import { type Benchmarks, describeMachine } from './bench/measure.ts';
import { REWRITES } from './bench/rewrites.ts';
import { RUNTIME } from './bench/runtime.ts';
import { WRAPPER_FIXES } from './bench/wrappers.ts';

// Rewrites come first: starting a shell takes longer once this process has grown.
const ALL: Benchmarks = { ...REWRITES, ...RUNTIME, ...LINT, ...WRAPPER_FIXES, ...CONVERT };

console.log(describeMachine());
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ALL)) {
  const benchmark = ALL[name];
  if (benchmark === undefined) throw new Error(`No benchmark is called ${name}: ${Object.keys(ALL).join(', ')}`);
  await benchmark();
}
