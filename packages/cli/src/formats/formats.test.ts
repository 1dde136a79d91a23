import { spawnSync } from 'node:child_process';
import sarifSchema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { BIN, COMMONJS, project } from '../../test/project.ts';
import { excerptOf } from './excerpt.ts';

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
  expect(tool.driver.rules.filter(({ fullDescription }) => !/^[^#\n]{40,1000}$/.test(fullDescription.text))).toEqual(
    [],
  );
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

const IMPORT = "const { execSync } = require('node:child_process');\n";
const BUSY = `${IMPORT}exports.f = (one, two) => execSync(\`pg_dump \${one} \${two} | gzip\`);\n`;

test('a call is shown once, with findings that say the same joined, and one line on the fix', () => {
  const [call, counts] = project({ 'a.js': BUSY }).run().stdout.split('\n\n');
  expect(call.split('\n')).toEqual([
    'a.js:2:27  exports.f = (one, two) => execSync(`pg_dump ${one} ${two} | gzip`);',
    expect.stringMatching(/^ {2}2:\d+ error .*\[no-masked-failure\]$/),
    expect.stringMatching(/^ {2}2:\d+ error `one` .* The same goes for `two`\. \[no-unescaped-interpolation\]$/),
    expect.stringMatching(/^ {2}--fix/),
  ]);
  expect(counts).toMatch(/^Findings by rule\n {2}2 {2}no-unescaped-interpolation \(a value reaches the shell\)\n/);
});

test('a line on which the command is built is shown too', () => {
  const { run } = project({ 'a.js': `${IMPORT}const command = \`du \${process.argv[2]}\`;\nexecSync(command);\n` });
  expect(run().stdout).toMatch(/^a\.js:3:1 {2}execSync\(command\);\n {2}2 │ const command = /);
});

test('the report names a test that mocks the call', () => {
  const { run } = project({ 'a.js': BUSY, 'a.test.js': "jest.mock('node:child_process');\nrequire('./a.js');\n" });
  expect(run('a.js').stdout).toContain('a.test.js');
});

test('a call through a guessed alias is reported and left, and a lost import is named', () => {
  const main =
    "import { sh } from '#lib/sh';\nimport { runTask } from '#made';\nsh(`du ${dir}`);\nrunTask(`du ${dir}`);\n";
  const wrapper = "import { execSync } from 'node:child_process';\nexport const sh = (command) => execSync(command);\n";
  const { run, read } = project({ 'main.ts': main, 'app/lib/sh.ts': wrapper });
  const { stdout } = run('--fix', '--unsafe');
  expect([read('main.ts'), read('app/lib/sh.ts')]).toEqual([main, wrapper]);
  expect(stdout).toMatch(/main\.ts:3:1 [^]* only a guess[^]*Could not follow 1 import .*"#made" in main\.ts/);
});

test('a declared wrapper is read in the dialect of its shell', () => {
  const rulesUnder = (shell) =>
    project({ 'a.js': "remote('make &> log');", 'debash.config.json': { wrappers: [{ name: 'remote', shell }] } })
      .messages()
      .map(({ ruleId }) => ruleId);
  expect(['sh', '/bin/bash', 'pwsh'].map(rulesUnder)).toEqual([['debash/no-bashism'], [], []]);
});

test('compact has a line for each finding, and --statistics only counts', () => {
  const { run } = project({ 'a.js': BUSY });
  expect(run('--format', 'compact').stdout).toMatch(/^(a\.js:2:\d+: error: .+ \[debash\/[\w-]+\]\n){3}$/);
  expect(run('--statistics')).toMatchObject({ status: 1, stdout: expect.not.stringContaining('a.js') });
});

test('a GitLab fingerprint is unique, and stays when lines move', () => {
  const { run, write } = project({ 'a.js': BUSY });
  const prints = () => JSON.parse(run('--format', 'gitlab').stdout).map(({ fingerprint }) => fingerprint);
  const before = prints();
  write({ 'a.js': `\n\n${BUSY}` });
  expect([new Set(before).size, prints()]).toEqual([3, before]);
});

test('warnings are counted against the limit, also when they are not shown', () => {
  const { run } = project({
    'a.js': `${IMPORT}execSync('make &> log');\n`,
    'debash.config.json': { rules: { 'no-bashism': 'warn' } },
  });
  const statuses = ['0', '1', '-1', 'few'].map((limit) => run('--quiet', '--max-warnings', limit).status);
  expect([statuses, run('--quiet').stdout]).toEqual([[1, 0, 0, 2], 'No findings in 1 file.\n']);
});

test('comments are counted where they hide a finding, and reported on request where they do not', () => {
  const { run, messages } = project({
    'a.js': `${IMPORT}// eslint-disable-next-line debash/no-bashism, debash/no-masked-failure, curly\nexecSync('make &> log');\n`,
    'b.js':
      '/* eslint-disable debash/no-bashism */\n// eslint-disable-next-line\nconst text = "// eslint-disable-line debash/x";\n',
  });
  expect(run().stdout).toBe('No findings in 2 files (1 hidden by comments).\n');
  expect(messages('--report-unused-disable-directives')).toMatchObject([
    { ruleId: null, line: 2, message: expect.stringContaining('of debash/no-masked-failure.') },
    { ruleId: null, line: 1, message: expect.stringContaining('of debash/no-bashism.') },
  ]);
});

test.each([
  ['shows control characters, and joins lines', '\trun(\x1b,\n   value);\nnext', 'run(␛, <value>);'],
  ['cuts a long line around the span', `${'a'.repeat(500)} value ${'b'.repeat(500)}`, `…${'a'.repeat(22)} <value>…`],
])('an excerpt %s', (_, text, expected) => {
  const mark = { start: text.indexOf('value'), end: text.indexOf('value') + 5 };
  const subject = { start: text.includes('run') ? 1 : mark.start, end: mark.end };
  expect(excerptOf(text, subject, { room: 30, marks: [mark], paint: (each) => `<${each}>` })).toBe(expected);
});

test('a wide character takes two columns', () => {
  const { root } = project({ 'a.js': `${IMPORT}execSync(\`du \${dir}\`); // ${'日'.repeat(200)}` });
  const [heading] = spawnSync(process.execPath, [BIN], { cwd: root, encoding: 'utf8' }).stdout.split('\n');
  expect([159, 160]).toContain(heading.replaceAll('日', '..').length);
});
