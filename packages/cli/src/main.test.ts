import { spawnSync } from 'node:child_process';
import { RULES } from '@debash/engine';
import { version } from '../../../package.json';
import { BIN, CALL, COMMONJS, ESM, project } from '../test/project.ts';
import { createProgress } from './progress.ts';

test('the exit code tells clean from faulty from unfinished', () => {
  const { run } = project({ 'good.js': 'f();\n', 'bad.js': COMMONJS, 'broken.js': `${COMMONJS}function (` });
  expect(['good.js', 'bad.js', 'broken.js'].map((name) => run(name).status)).toEqual([0, 1, 2]);
  expect(run('broken.js').stdout).toMatch(/^broken\.js:3:\d+ {2}Syntax error: /m);
});

test.each([
  [['absent.js'], 'absent.js: no such file or folder.'],
  [['*.ts'], '*.ts: no JavaScript or TypeScript file matches.'],
  [['--fxi'], 'there is no option --fxi. Did you mean --fix?'],
  [['-x'], 'there is no option -x. See debash --help.'],
  [['--fix=yes'], '--fix takes no value.'],
  [['--rule', '--fix'], '--rule needs a value. See debash --help.'],
  [['--rule', 'no-bashisms'], 'there is no rule "no-bashisms". Did you mean "no-bashism"?'],
  [['--format', 'xml'], 'there is no format "xml". The formats are pretty, compact, json, sarif, github, gitlab.'],
  [['--unsafe'], '--unsafe needs --fix or --diff.'],
  [['--diff', '--format', 'json'], '--diff prints a patch, so it takes no --format.'],
  [['-', 'a.js'], 'standard input cannot be checked together with paths.'],
  [['explain', 'no-bash'], 'there is no rule "no-bash". Did you mean "no-bashism"?'],
  [['translate', 'ls', '-l'], "translate takes one command line in quotes, as in: debash translate 'git tag | sort'"],
])('%j is refused', (words, message) => {
  expect(project().run(...words)).toMatchObject({ status: 2, stdout: '', stderr: `debash: ${message}\n` });
});

test('--version, and a page for every rule', () => {
  const { run } = project();
  expect(run('--version').stdout).toBe(`${version}\n`);
  for (const { name } of RULES) {
    expect(run('explain').stdout).toContain(name);
    expect(run('explain', `debash/${name}`).stdout).toMatch(new RegExp(`^# .*${name}`));
  }
});

test('translate prints code, or says why it cannot', () => {
  const { run } = project();
  expect(run('translate', 'git tag | sort | tail -n 2')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('.slice(-2)'),
  });
  expect(run('translate', 'echo "a')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^Not translated: /),
  });
});

describe('the rules that run', () => {
  const plain = "const { execSync } = require('child_process');\nexecSync('git fetch');\n";
  const rulesOf = (messages) => [...new Set(messages.map(({ ruleId }) => ruleId))];

  test('follow --strict and --rule', () => {
    const { messages } = project({ 'a.js': plain, 'b.js': COMMONJS });
    expect(messages('a.js')).toEqual([]);
    expect(rulesOf(messages('--strict', 'a.js'))).toEqual(['debash/no-needless-shell']);
    expect(rulesOf(messages('--rule', 'prefer-array-methods'))).toEqual(['debash/prefer-array-methods']);
  });

  test('follow the config nearest to each file, and a warning fails nothing', () => {
    const { results, run } = project({
      'a.js': plain,
      'sub/a.js': plain,
      'sub/debash.config.json': { rules: { 'no-needless-shell': 'warn' } },
    });
    expect(results().map(({ errorCount, warningCount }) => [errorCount, warningCount])).toEqual([
      [0, 0],
      [0, 1],
    ]);
    expect(run().status).toBe(0);
  });

  test.each([
    ['// eslint-disable-next-line\nCALL;', 0],
    ['CALL; // eslint-disable-line debash/prefer-array-methods -- on purpose', 0],
    ['/* eslint-disable debash/prefer-array-methods */\nCALL;\n/* eslint-enable */\nCALL;', 1],
    ['/* eslint debash/prefer-array-methods: "off" */\nCALL;', 0],
    ['// eslint-disable-next-line no-console\nCALL;', 1],
    ['"// eslint-disable-next-line";\nCALL;', 1],
  ])('follow the comments in %j', (code, lineCount) => {
    const text = `import { execSync } from 'child_process';\n${code.replaceAll('CALL', `console.log(${CALL})`)}\n`;
    const { messages, run, read } = project({ 'a.mjs': text });
    expect(new Set(messages('--rule', 'prefer-array-methods').map(({ line }) => line)).size).toBe(lineCount);
    run('--fix', '--rule', 'prefer-array-methods');
    expect(read('a.mjs').split(CALL).length - 1).toBe(code.split('CALL').length - 1 - lineCount);
  });
});

describe('standard input', () => {
  test('is linted under the name that it is given', () => {
    const { stdout, status } = project().runWith({ input: `let a: number;\n${ESM}` }, '--stdin-filename', 'src/a.ts');
    expect([status, stdout.split(':', 2)]).toEqual([1, ['src/a.ts', '3']]);
  });

  test('is fixed onto standard output, with no import of a runtime that is not there', () => {
    const { runWith, list, write } = project();
    const fixed = () => runWith({ input: ESM }, '--fix', '-').stdout;
    expect(fixed()).not.toContain('debash');
    write({ 'package.json': { dependencies: { '@debash/runtime': '*' } } });
    expect(fixed()).toContain("from '@debash/runtime'");
    expect(list()).toEqual(['package.json']);
  });
});

test('progress is drawn only on a terminal, and only once the run is long', () => {
  const drawn = (isTTY, elapsed) => {
    const [written, times] = [[], [0]];
    const progress = createProgress(
      { env: {}, stderr: { isTTY, columns: 6, write: (text) => written.push(text) } },
      () => times.pop() ?? elapsed,
    );
    progress.show(() => '1 of 200');
    progress.clear();
    return written.join('');
  };
  expect([drawn(true, 5000), drawn(true, 10), drawn(false, 5000)]).toEqual(['\r\x1b[K1 of \r\x1b[K', '', '']);
});

test('the built command loads no parser for a tree with no shell-outs', () => {
  const { root } = project({
    'a.ts': "import { b } from './b.ts';\n/a/.exec(b);\n",
    'b.ts': "export const b = 'b';\n",
    'spy.cjs': "process.on('exit', () => console.error(Object.keys(require.cache).join()));\n",
  });
  const { status, stderr } = spawnSync(process.execPath, ['-r', './spy.cjs', BIN, '--fix'], {
    cwd: root,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([0, expect.stringContaining('debash.cjs')]);
  expect(stderr).not.toMatch(/ts-morph|bash-parser/);
});
