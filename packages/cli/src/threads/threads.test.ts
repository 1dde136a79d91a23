import { spawnSync } from 'node:child_process';
import { BIN, project } from '../../test/project.ts';
import { parseArguments } from '../arguments.ts';
import { lintBackwards } from './lint-backwards.ts';

function sampleOf(count) {
  const callers = Array.from({ length: count }, (_, at) => [
    `f${at}.js`,
    `const { sh } = require('./sh.js');\nexports.f = (v${at}) => sh(\`du \${v${at}} | sort\`);\n`,
  ]);
  return project({
    ...Object.fromEntries(callers),
    'sh.js': "exports.sh = (command) => require('child_process').execSync(command);\n",
  });
}

test('a thread lints backwards from its start, and leaves what is taken', () => {
  const { root, path } = sampleOf(4);
  const paths = [0, 1, 2, 3].map((at) => path(`f${at}.js`));
  const claims = Int32Array.of(0, 1, 0, 0);
  const results = [];
  const port = { postMessage: (result) => results.push(structuredClone(result)) };
  lintBackwards({ request: parseArguments([]), cwd: root, given: paths, paths, claims, start: 2, port });
  expect(results).toMatchObject([2, 0].map((at) => ({ path: paths[at], text: expect.stringContaining(`v${at}`) })));
  expect([...claims]).toEqual([1, 1, 1, 0]);
});

test('a run with threads prints what a run without them does', () => {
  const { root, run } = sampleOf(400);
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN], { cwd: root, encoding: 'utf8', env: {} });
  expect({ status, stdout, stderr }).toEqual({ status: 1, stdout: run().stdout, stderr: '' });
});
