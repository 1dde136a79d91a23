import { rmSync } from 'node:fs';
import { project } from '../test/project.ts';

const IMPORT = "const { execSync } = require('node:child_process');\n";
const SHOW = 'execSync(`git show ${process.argv[2]}`);\n';
const LOG = 'execSync(`git log ${process.argv[2]}`);\n';

// Users have committed files like this one. Every later release must read it, and it is never regenerated.
const VERSION_1 = `{
  "version": 1,
  "files": {
    "src/a.js": [
      {
        "rule": "no-unescaped-interpolation",
        "call": "execSync(\`git log \${process.argv[2]}\`)",
        "count": 1
      },
      {
        "rule": "no-unescaped-interpolation",
        "call": "execSync(\`git show \${process.argv[2]}\`)",
        "count": 2
      }
    ]
  }
}
`;

const recorded = (files = {}) =>
  project({ 'src/a.js': IMPORT + SHOW + LOG + SHOW, 'debash-baseline.json': VERSION_1, ...files });

test('version 1 is read, and written in a stable order', () => {
  const { run, read, path } = recorded();
  expect(run()).toMatchObject({ status: 0, stdout: 'No new findings in 1 file (3 in the baseline).\n' });
  rmSync(path('debash-baseline.json'));
  expect(run('--update-baseline').status).toBe(0);
  expect(read('debash-baseline.json')).toBe(VERSION_1);
});

test('a finding survives moving, formatting, new options and a run from another folder', () => {
  const moved = `${IMPORT}\nif (a) {\n  execSync(\n    \`git log \${process.argv[2]}\`,\n    { cwd },\n  )\n}\n${SHOW}`;
  expect(recorded({ 'src/a.js': moved }).runWith({ cwd: 'src' }).status).toBe(0);
});

test('one more of the same call is new, and so is the same call in another file', () => {
  const { messages, write } = recorded({ 'src/a.js': IMPORT + SHOW.repeat(3) });
  expect(messages().map(({ line }) => line)).toEqual([4]);
  expect(messages('--no-baseline')).toHaveLength(3);
  write({ 'b.js': IMPORT + LOG });
  expect(messages('b.js')).toHaveLength(1);
});

test('an update drops what was fixed or deleted, and keeps what it did not look at', () => {
  const { run, read, write, path } = recorded({ 'b.js': IMPORT + LOG });
  const counts = (...words) => {
    run('--update-baseline', ...words);
    return Object.entries(JSON.parse(read('debash-baseline.json')).files).map(
      ([name, list]) => `${name} ${list.length}`,
    );
  };
  expect(counts('b.js')).toEqual(['b.js 1', 'src/a.js 2']);
  write({ 'src/a.js': IMPORT + LOG });
  expect(counts('--rule', 'no-bashism')).toEqual(['b.js 1', 'src/a.js 2']);
  rmSync(path('b.js'));
  expect(counts()).toEqual(['src/a.js 1']);
});

test.each([
  ['{ "version": 2 }', 'has format version 2, and this debash reads only 1. Update debash.'],
  ['<<<<<<< HEAD\n{}', 'is damaged'],
  ['{ "version": 1, "files": { "a.js": [{}] } }', 'each entry for a.js needs'],
])('%j is refused and kept', (text, message) => {
  const { run, read } = recorded({ 'debash-baseline.json': text });
  for (const result of [run(), run('--update-baseline')])
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(read('debash-baseline.json')).toBe(text);
});
