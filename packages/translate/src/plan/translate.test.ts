import { compareCases, randomCases } from './test/differential.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 150);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const BATCH = 500;

const batches = Array.from({ length: Math.ceil(RUNS / BATCH) }, (_, at) => [
  SEED + at,
  Math.min(BATCH, RUNS - at * BATCH),
]);

test.each(batches)('random command lines do the same after their rewrite (seed %i)', (seed, count) => {
  const { faults, rewritten } = compareCases(randomCases(seed, count));
  expect(faults.join('\n\n')).toBe('');
  expect(rewritten).toBeGreaterThan(count / 4);
});

const BASH = "encoding: 'utf8', shell: '/bin/bash'";
const quote = JSON.stringify;
const trying = (work, fields) => `try { ${work} } catch (error) { return { failed: true, ${fields} }; }`;
const printing = (command, options = "encoding: 'utf8'") =>
  trying(`return { stdout: execSync(${quote(command)}, { ${options} }) };`, 'status: error.status');
const doing = (command, options = "stdio: 'inherit'") =>
  trying(`execSync(${quote(command)}, { ${options} }); return {};`, '');
const failing = (command, options = '') =>
  trying(`execSync(${quote(command)}, { ${options} }); return {};`, 'status: error.status, output: error.output');
const awaiting = (command, options) =>
  trying(`return { ...(await run(${quote(command)}, { ${options} })) };`, 'code: error.code, stdout: error.stdout');
const calling = (command, options) =>
  `return new Promise((done) => { exec(${quote(command)}, { ${options} }, (error) => done({ failed: Boolean(error) })); });`;

/** Each with what its code must hold. */
const REWRITTEN = [
  [printing('grep zzz a.txt | cat'), 'readTextSync'],
  [printing('export X="$(cat name.txt)"; echo new > name.txt; printenv X'), 'const xValue'],
  [printing('cd sub && say a && cd ~ && mv sub moved && show b'), 'let folder'],
  [printing('X=1; show $X; printenv X'), "['1']"],
  [printing('PAIR=new; printenv PAIR'), 'reassign'],
  [printing('X=$(say a oops 3) && show "$X"'), 'const xValue'],
  [printing('say a oops >/dev/null 2>&1 && echo yes || echo no'), '.status.success'],
  [printing('say a oops 2>&1 >/dev/null && echo yes || echo no'), 'sequenceSync'],
  [printing('grep -q fig a.txt && echo yes || echo no'), '.some('],
  [printing('say a,b | grep -q b && echo yes || echo no'), '.statuses[1]?.success'],
  [printing('say a oops 3 || exit 7; say b'), 'failWith(7)'],
  [printing('set -eu; say a; say b oops 1 || true; say c oops 2; say d'), 'sequenceSync'],
  [printing('say a >&2'), 'capture2Sync'],
  [printing('say a oops 3 || true', 'timeout: 60000'), "check: 'timeout'"],
  [printing('sort < gone > out'), "capture2Sync('sort'"],
  [printing('cat "$(cat name.txt)" > name.txt'), 'capture2Sync'],
  [printing('basename "$(cat name.txt)" > name.txt'), 'writeTextSync'],
  [printing('show "$(seq 3 | wc -l)"'), 'countNewlines'],
  [printing('grep -c zzz a.txt >/dev/null || echo none'), "'grep'"],
  [doing('echo a | grep -c b'), "'grep'"],
  [awaiting('say a | wc -l', "cwd: 'gone'"), 'filterOutput'],
  [doing('! grep -q fig a.txt'), 'failUnless'],
  [doing('say a oops 3 || exit 1; say b'), 'systemSync'],
  [doing('cd gone || exit; echo never'), "existingFolder('gone')"],
  [doing('set -e; cd gone; say a || echo never'), "existingFolder('gone')"],
  [doing('cd gone && export X=1'), "existingFolder('gone')"],
  [doing('echo oops >&2; exit 2'), 'process.stderr.write'],
  [failing('say a one; say b two 3'), 'sequenceSync'],
  [failing('say a one | sed s/a/b/ && say b two 3', "encoding: 'utf8'"), 'capturePipelineSync'],
  [printing('set -o pipefail; say a oops 3 | grep zzz', BASH), 'capturePipelineSync'],
  [printing('set -o pipefail; say a oops 3 | tr a b || echo no', BASH), 'capturePipelineSync'],
  [printing('set -o pipefail; say a oops 3 | tr a b', BASH), 'capture2Sync'],
  [failing('cd gone && say a'), 'sequenceSync'],
  [failing('echo a > gone/out'), 'sequenceSync'],
  [failing('echo start; exec sleep 60', 'timeout: 1000'), 'sequenceSync'],
  [awaiting('rm a.txt', "cwd: 'gone'"), 'removeFiles'],
  [calling('show "$PWD" | nl', "cwd: 'gone'"), 'workingFolder'],
  [calling('say a oops 1 || printenv X', "env: { ...process.env, X: 'given' }"), 'const env ='],
];

const LEFT_ALONE = [
  doing('set -e && say a oops 1; say b'),
  doing('echo first && say a', "cwd: 'gone', stdio: 'inherit'"),
  doing('say a 2>errors >gone/out'),
  printing('say a | show "$(cat)"'),
  printing('set -e; show "$(false; echo a)"'),
  failing('say a oops 3 2>/dev/null', "stdio: ['pipe', 'pipe', 'ignore']"),
  printing('set -u; show $NONE'),
  printing('X=$(say a oops) printenv X 2>errors'),
  printing('cd gone && say a', BASH),
];

describe('lists, variables and redirects', () => {
  let results;
  beforeAll(() => {
    ({ results } = compareCases([...REWRITTEN.map(([body]) => body), ...LEFT_ALONE].map((body) => ({ body }))));
  });

  test.each(REWRITTEN.map((each, at) => [...each, at]))('%s', (_, expected, at) => {
    expect(results[at].fault).toBeUndefined();
    expect(results[at].code.replaceAll('"', "'")).toContain(expected);
  });

  test.each(LEFT_ALONE.map((body, at) => [body, REWRITTEN.length + at]))('leaves alone %s', (_, at) => {
    expect(results[at].tier).toBeUndefined();
  });
});
