import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Linter } from 'eslint';
import { Linter as Linter9 } from 'eslint9';
import { parser as typescriptParser } from 'typescript-eslint';
import * as vueParser from 'vue-eslint-parser';
import { COMMONJS, ESM, project } from '../../cli/test/project.ts';
import plugin from './index.ts';

const IMPORT = "import { execSync } from 'node:child_process';\n";
const MIXED = `${ESM}const emoji = '😀'; execSync(\`git show \${process.argv[2]} &> log\`);\n`;
const WITH_RUNTIME = { 'package.json': { dependencies: { '@debash/runtime': '*' } } };

function editor(files = {}, { parser = undefined, Version = Linter } = {}) {
  const sample = project(files);
  const linter = new Version({ cwd: sample.root });
  const config = [
    { files: ['**/*.{js,mjs,ts,vue}'], languageOptions: parser ? { parser } : {} },
    plugin.configs.strict,
  ];
  return {
    ...sample,
    lint: (name, text) => linter.verify(text, config, sample.path(name)),
    fix: (name, text) => linter.verifyAndFix(text, config, sample.path(name)),
  };
}

const applied = (text, { range: [start, end], text: replacement }) =>
  text.slice(0, start) + replacement + text.slice(end);

test.each([
  ['espree', 'a.mjs', MIXED, {}],
  ['espree in ESLint 9', 'a.mjs', `\uFEFF${MIXED.replaceAll('\n', '\r\n')}`, { Version: Linter9 }],
  ['typescript-eslint', 'a.ts', `${MIXED}let a: number;\n`, { parser: typescriptParser }],
  [
    'vue-eslint-parser',
    'a.vue',
    `<template><p /></template>\n<script setup>\n${MIXED}</script>\n`,
    { parser: vueParser },
  ],
])('under %s it reports what the command reports', (_, name, text, options) => {
  const { lint, messages } = editor({ ...WITH_RUNTIME, [name]: text }, options);
  const shown = (list) =>
    list
      .map((each) => [each.ruleId, each.line, each.column, each.endLine, each.endColumn, each.message].join(' '))
      .sort();
  expect(lint(name, text).length).toBeGreaterThan(2);
  expect(shown(lint(name, text))).toEqual(shown(messages('--strict', name)));
});

test('every rule has a page, and only `strict` has the last', () => {
  const names = Object.keys(plugin.rules).map((name) => `debash/${name}`);
  for (const { meta } of Object.values(plugin.rules)) expect(existsSync(fileURLToPath(meta.docs.url))).toBe(true);
  expect(Object.keys(plugin.configs.strict.rules)).toEqual(names);
  expect(Object.keys(plugin.configs.recommended.rules)).toEqual(names.slice(0, -1));
});

test.each([1, 2, 30])('%i safe fixes converge, with one import', (count) => {
  const { fix, node, write } = editor(WITH_RUNTIME);
  const { output, messages } = fix(
    'a.mjs',
    IMPORT + "console.log(execSync('git --version', { encoding: 'utf8' }));\n".repeat(count),
  );
  expect([messages, output.match(/^import /gm)]).toEqual([[], ['import ']]);
  expect(output).not.toContain('execSync');
  write({ 'a.mjs': output.replace('@debash/runtime', require.resolve('../../runtime/dist/index.js')) });
  expect(node('a.mjs').match(/git version/g)).toHaveLength(count);
});

test('a corrective fix is a suggestion that says what changes', () => {
  const { lint } = editor(WITH_RUNTIME);
  const found = lint('a.mjs', ESM).find(({ ruleId }) => ruleId === 'debash/prefer-array-methods');
  expect(found.fix).toBeUndefined();
  expect(found.suggestions[0].desc).toMatch(/`seq` fails/);
  expect(lint('a.mjs', applied(ESM, found.suggestions[0].fix))).toEqual([]);
});

describe('without a runtime', () => {
  test('it offers plain Node where that keeps the promise', () => {
    const text = `${IMPORT}execSync('git fetch', { stdio: 'inherit' });\n`;
    const [{ fix, suggestions }] = editor().lint('a.mjs', text);
    expect(applied(text, fix ?? suggestions[0].fix)).toMatch(/^import \{ execFileSync \} from 'node:child_process';/);
  });

  test('it otherwise names the command, and then uses the copy that the command made', () => {
    const source = COMMONJS.replace('grep -v 2', 'gzip | gunzip');
    const { lint, run } = editor({ 'b.js': source });
    const found = () => lint('a.js', source).find(({ ruleId }) => ruleId === 'debash/no-masked-failure');
    expect(found().message).toMatch(/`npx debash --fix` can rewrite it\.$/);
    expect(found().suggestions).toBeUndefined();
    run('--fix');
    expect(applied(source, found().suggestions[0].fix)).toContain("require('./debash-runtime.js')");
  });
});

test('the unsaved text is linted, and a change to another file or to the config is noticed', () => {
  const { lint, write } = editor({ 'a.mjs': '', 'shell.mjs': 'export const run = console.log;\n' });
  const text = "import { run } from './shell.mjs';\nrun(`git show ${process.argv[2]}`);\n";
  const clock = jest.spyOn(performance, 'now');
  const rulesLater = () => {
    clock.mockReturnValue(performance.now() + 60_000);
    return lint('a.mjs', text).map(({ ruleId }) => ruleId);
  };
  expect(rulesLater()).toEqual([]);
  write({ 'shell.mjs': `${IMPORT}export const run = (command) => execSync(command);\n` });
  expect(rulesLater()).toContain('debash/no-unescaped-interpolation');
  write({ 'debash.config.json': { ignores: ['a.mjs'] } });
  expect(rulesLater()).toEqual([]);
  clock.mockRestore();
});

test('a wrong config is reported once on each file', () => {
  const messages = editor({ 'debash.config.json': { rule: {} } }).lint('a.js', '');
  expect(messages).toMatchObject([{ message: expect.stringContaining('Did you mean "rules"?') }]);
});

test('half-typed code crashes no rule', () => {
  // Unlike real parsers, this one lets every text through to the rules.
  const parse = (text) => ({
    type: 'Program',
    body: [],
    tokens: [],
    comments: [],
    range: [0, text.length],
    loc: { start: { line: 1, column: 0 }, end: { line: 1, column: 0 } },
  });
  const { lint } = editor(WITH_RUNTIME, { parser: { parse } });
  const rest = 'exec(`cat ${a.b} | grep "x" | sort > $(pwd)/${c}`, { cwd }, (error, out) => spawn("sh", ["-c", out]));';
  const head = "import { exec, spawn } from 'child_process';\n";
  const texts = [...rest].flatMap((_, at) => [rest.slice(0, at), rest.slice(0, at) + rest.slice(at + 1)]);
  const messages = texts.flatMap((text) => lint('a.mjs', head + text));
  expect(messages.length).toBeGreaterThan(100);
  expect(messages.filter(({ message, fatal }) => fatal || /debash failed/.test(message))).toEqual([]);
});
