import { randomBuilt } from '../test/random/built.ts';
import { randomCaller } from '../test/random/callers.ts';
import { randomCommand } from '../test/random/commands.ts';
import { compareCases } from '../test/random/differential.ts';
import { randomFrom } from '../test/random/random.ts';
import { randomSurroundings } from '../test/random/surroundings.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 150);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const BATCH = 500;

const batches = Array.from({ length: Math.ceil(RUNS / BATCH) }, (_, at) => [
  SEED + at,
  Math.min(BATCH, RUNS - at * BATCH),
]);

function commandLine(random) {
  const isBash = random.oneIn(5);
  return randomCaller(random, randomCommand(random, isBash), isBash);
}

describe.each([
  ['command lines', commandLine, 1],
  ['values, results and errors', randomSurroundings, 1],
  ['steps, builders and wrappers', randomBuilt, 3],
])('random %s', (_, bodyFrom, callsInACase) => {
  test.each(batches)('do the same after their rewrite (seed %i)', (seed, calls) => {
    const count = Math.ceil(calls / callsInACase);
    const random = randomFrom(seed);
    const { faults, rewritten } = compareCases(Array.from({ length: count }, () => ({ body: bodyFrom(random) })));
    expect(faults.join('\n\n')).toBe('');
    expect(rewritten).toBeGreaterThan(count / 5);
  });
});
