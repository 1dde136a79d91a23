import { spawnSync } from 'node:child_process';
import sarifSchema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { createColors } from 'picocolors';
import { BIN, COMMONJS, project } from '../../test/project.ts';
import { frameOf } from './frame.ts';

const MIXED = `${COMMONJS}execSync(\`git show "\${process.argv[2]}"\`);\nexecSync('echo "unclosed');\n`;

test('json has ESLint’s shape, and a tier or a reason for each finding', () => {
  const { results, path } = project({ 'a.js': MIXED, 'b.js': '' });
  const [faulty, clean] = results();
  expect(clean).toMatchObject({
    filePath: path('b.js'),
    messages: [],
    errorCount: 0,
    warningCount: 0,
    fixableErrorCount: 0,
  });
  expect(faulty.messages.slice(-2)).toMatchObject([
    { ruleId: 'debash/no-unescaped-interpolation', severity: 2, line: 3, endLine: 3, tier: expect.any(String) },
    { ruleId: 'debash/no-invalid-command', line: 4, reason: expect.any(String) },
  ]);
  expect([faulty.errorCount, faulty.fixableErrorCount]).toEqual([faulty.messages.length, faulty.messages.length - 1]);
  expect(results('--fix')[0]).toMatchObject({ errorCount: 1, rewrites: [{ line: 2 }, { line: 3 }] });
});

test('SARIF is valid, with paths from the top of the repository', () => {
  const { runWith } = project({ '.git/HEAD': '', 'my app/a.js': MIXED, 'my app/broken.js': `${COMMONJS}(` });
  const log = JSON.parse(runWith({ cwd: 'my app' }, '--format', 'sarif').stdout);
  // The schema names a draft that Ajv does not know, but uses nothing that has changed since.
  const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
  const validate = ajv.compile({ ...sarifSchema, $schema: undefined, id: undefined });
  expect([validate(log), validate.errors, validate({ ...log, runs: [{}] })]).toEqual([true, null, false]);
  const [{ results, invocations, tool }] = log.runs;
  expect(results[0].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: 'my%20app/a.js' },
    region: { startLine: 2 },
  });
  expect(tool.driver.rules[results[0].ruleIndex].id).toBe(results[0].ruleId);
  expect(invocations[0].executionSuccessful).toBe(false);
});

test('a file name cannot start a workflow command of its own', () => {
  const { stdout } = project({ 'a,b\n::notice::%.js': COMMONJS }).run('--format', 'github');
  for (const line of stdout.trimEnd().split('\n'))
    expect(line).toMatch(/^::error file=a%2Cb%0A%3A%3Anotice%3A%3A%25\.js,line=2,/);
});

test.each([
  [{ terminal: { isTTY: true } }, true],
  [{}, false],
  [{ terminal: { isTTY: true }, env: { NO_COLOR: '1' } }, false],
  [{ terminal: { isTTY: true }, env: { TERM: 'dumb' } }, false],
  [{ env: { FORCE_COLOR: '1' } }, true],
])('colour with %j is %s', (settings, expected) => {
  expect(project({ 'a.js': COMMONJS }).runWith(settings).stdout.includes('\x1b[')).toBe(expected);
});

test('no line is wider than the terminal', () => {
  const { runWith } = project({ 'a.js': MIXED });
  for (const words of [[], ['--fix']]) {
    const lines = runWith({ terminal: { columns: 60 } }, ...words).stdout.split('\n');
    expect(lines.filter((line) => line.length > 60)).toEqual([]);
  }
});

describe('a frame', () => {
  const look = { cwd: '/', colors: createColors(false), columns: 40 };
  const frame = (lines, [line, column], [endLine, endColumn]) =>
    frameOf(lines, { line, column }, { line: endLine, column: endColumn }, look, String);

  test('lines up after tabs, and shows control characters', () => {
    expect(frame(['\trun(\x1b, value)'], [1, 9], [1, 14])).toEqual(['  1 │   run(␛, value)', '    │          ^^^^^']);
  });

  test('counts wide characters twice', () => {
    const { root } = project({ 'a.js': "/* 日本 */ require('child_process').execSync(`ls ${a}`);" });
    const { stdout } = spawnSync(process.execPath, [BIN, '--rule', 'no-unescaped-interpolation'], {
      cwd: root,
      encoding: 'utf8',
    });
    expect(stdout).toContain(`│ ${' '.repeat(51)}^\n`);
  });

  test('cuts a long line around the span', () => {
    const line = `${'a'.repeat(500)} value ${'b'.repeat(500)}`;
    expect(frame([line], [1, 502], [1, 507])).toEqual([
      '  1 │ …aaaaaaaaaaaaaaa value bbbbbbbb…',
      '    │                  ^^^^^',
    ]);
  });

  test('underlines each line of a span', () => {
    expect(frame(['f(`a', '  b`)'], [1, 4], [2, 4])).toEqual(['  1 │ f(`a', '    │    ^', '  2 │   b`)', '    │   ^']);
  });
});
