import { execFileSync, spawnSync } from 'node:child_process';
import { Linter } from 'eslint';
import { join } from 'node:path';
import { project, ROOT } from '../../../cli/test/project.ts';
import { defaultConfig } from '../config/config.ts';
import { exportedNames } from '../runtime-location.ts';
import { optionsHeldBy, whyFrozen } from './header.ts';
import { needsOtherOptions } from './option-use.ts';
import { oldestNodeFor, runtimeParts } from './parts.ts';
import { createCopyPlan } from './plan.ts';
import { renderCopy } from './render.ts';

// Users have committed files like this one. Every later release must know it for its own, and it is never regenerated.
const FORMAT_1 = `/* eslint-disable */
/* eslint max-lines: ["warn", 1] -- keeps the line above in use */
// @ts-nocheck
// debash-runtime format=1 hash=39ce7057b3e6c0de
// Helpers for the code that \`debash --fix\` rewrote, copied from @debash/runtime (MIT licence). Commit this file.
// debash extends and refreshes it. You may reformat it; once you edit it in any other way, debash leaves it alone.

function lines(text) {
  return (text || '').split('\\n').filter((line) => line && (line !== ' ' || text));
}

export { lines };
`;

const { exports: ALL } = runtimeParts();
const tool = (name, args, options) =>
  execFileSync(join(ROOT, 'node_modules/.bin', name), args, { encoding: 'utf8', ...options });

function planned(copy) {
  const { root, path } = project({ 'debash-runtime.mjs': copy });
  const file = {
    path: path('a.mjs'),
    text: "import { lines } from './debash-runtime.mjs';",
    config: defaultConfig(root),
  };
  return createCopyPlan()
    .copiesFor([file])
    .map(({ text }) => text);
}

describe('a copy in format 1', () => {
  const current = renderCopy(['lines'], { language: 'js', format: 'esm' });

  test('is refreshed, with its own line ends', () => {
    expect(planned(FORMAT_1)).toEqual([current]);
    expect(planned(FORMAT_1.replaceAll('\n', '\r\n'))).toEqual([current.replaceAll('\n', '\r\n')]);
    expect(planned(current)).toEqual([]);
  });

  test.each([
    ["' '", "''", 'was edited'],
    ["line && (line !== ' ' || text)", "line && line !== ' ' || text", 'was edited'],
    ['export', '// mine\nexport', 'was edited'],
    [/^\/\/ debash-runtime.*/m, '', 'was edited'],
    ['format=1', 'format=2', 'comes from a newer debash'],
  ])('is left alone once %p becomes %p', (before, after, reason) => {
    const text = FORMAT_1.replace(before, after);
    expect([whyFrozen(text), planned(text)]).toEqual([reason, []]);
  });
});

test('a formatter’s work is no edit', () => {
  const input = renderCopy(ALL, { language: 'ts', format: 'esm' });
  const style = ['--no-semi', '--use-tabs', '--print-width=60', '--trailing-comma=none', '--arrow-parens=avoid'];
  const formatted = tool('prettier', ['--no-config', '--parser=typescript', ...style], { input });
  expect(formatted).not.toBe(input);
  expect([whyFrozen(formatted), exportedNames(formatted)]).toEqual([undefined, new Set(ALL)]);
});

test('a copy holds only what its exports need', () => {
  expect(
    renderCopy(['lines'], { language: 'ts', format: 'esm' }).match(/^(function|import|const|class) .{5}/gm),
  ).toEqual(['function lines']);
});

test('JavaScript copies load in both module systems, and draw no word from ESLint', () => {
  const { node, root } = project({
    'all.mjs': renderCopy(ALL, { language: 'js', format: 'esm' }),
    'all.cjs': renderCopy(ALL, { language: 'js', format: 'commonjs' }),
    'eslint.config.mjs': 'export default [{}];',
  });
  const script = `for (const name of ['./all.mjs', './all.cjs']) {
    process.stdout.write((await import(name)).capturePipelineSync([['echo', name], ['cat']]).stdout);
  }`;
  expect(node('--input-type=module', '-e', script)).toBe('./all.mjs\n./all.cjs\n');
  expect(tool('eslint', ['--max-warnings=0'], { cwd: root })).toBe('');
});

test('TypeScript copies compile under the strictest settings, with nothing missing and nothing unused', () => {
  const strictest = `strict noUncheckedIndexedAccess exactOptionalPropertyTypes noUnusedLocals noUnusedParameters
    noImplicitReturns noImplicitOverride noPropertyAccessFromIndexSignature verbatimModuleSyntax isolatedModules
    declaration noEmit skipLibCheck`.split(/\s+/);
  const groups = [0, 1, 2, 3].map((group) => ALL.filter((_, at) => Math.floor((4 * at) / ALL.length) === group));
  const { root } = project({
    ...Object.fromEntries(
      groups.map((names, at) => [`${at}.mts`, renderCopy(names, { language: 'ts', format: 'esm' })]),
    ),
    ...Object.fromEntries(
      ['', 'stdin', 'stdout', 'stderr', 'input', 'cwd env signal timeout'].map((names, at) => [
        `some-${at}.mts`,
        renderCopy(
          runtimeParts().takingOptions,
          { language: 'ts', format: 'esm' },
          { options: new Set(names.split(' ')) },
        ),
      ]),
    ),
    'all.cts': renderCopy(ALL, { language: 'ts', format: 'commonjs' }),
    'tsconfig.json': {
      compilerOptions: {
        ...Object.fromEntries(strictest.map((flag) => [flag, true])),
        module: 'nodenext',
        target: 'es2018',
        lib: ['es2018'],
        types: ['node'],
        typeRoots: [join(ROOT, 'node_modules/@types')],
      },
    },
  });
  expect(spawnSync(join(ROOT, 'node_modules/.bin/tsc'), { cwd: root, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: '',
  });
});

test('a copy is ES2018, in both languages', () => {
  const config = { languageOptions: { ecmaVersion: 2018 }, linterOptions: { noInlineConfig: true } };
  const messages = new Linter().verify(renderCopy(ALL, { language: 'js', format: 'esm' }), config);
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  expect(
    renderCopy(ALL, { language: 'ts', format: 'esm' }).match(/.*(?: \?\?=? |[\w)\]]\?\.[\w([]|catch \{).*/g),
  ).toBeNull();
});

test('the oldest Node of an export follows all that it uses', () => {
  expect(['execProgramSync', 'capture2', 'execPipeline', 'pipelineSync'].map(oldestNodeFor)).toEqual([10, 10, 10, 12]);
});

describe('a copy follows its importers', () => {
  const IMPORT = "const { capture2Sync } = require('./debash-runtime.js');\n";
  function copyFor(code, files = {}) {
    const { root, path } = project({ 'package.json': {}, ...files });
    const file = { path: path('a.js'), text: IMPORT + code, config: defaultConfig(root) };
    return createCopyPlan().copiesFor([file])[0]?.text ?? files['debash-runtime.js'];
  }
  const optionsOf = (text) => [...(optionsHeldBy(text) ?? ['all'])];

  test.each([
    ["capture2Sync('a', ['b'], { check: true }).stdout;", ['none']],
    ["const output = run(capture2Sync('a').output);", ['none']],
    ["capture2Sync('a', ['b'], { stderr: 'ignore', input });", ['input', 'stderr']],
    ['const quiet = { stderr: where };', ['stderr', 'stderr=forward', 'stderr=output', 'stderr=stdout']],
    ...[
      "capture2Sync('a', ['b'], { ...others });",
      'capture2Sync(...all);',
      "const all = require('./debash-runtime.js'); all.execPipeline([], { ...others });",
    ].map((code) => [code, ['cwd', 'encoding', 'env', 'input', 'killSignal', 'maxBuffer', 'signal', 'timeout']]),
  ])('in its options: %s', (code, options) => expect(optionsOf(copyFor(code))).toEqual(options));

  test('and never loses an option, since it may have other importers', () => {
    const some = copyFor("capture2Sync('a', [], { stdin: 'ignore' });");
    const whole = renderCopy(['capture2Sync'], { language: 'js', format: 'commonjs' });
    const refreshed = (copy) => optionsOf(copyFor("capture2Sync('a', [], { cwd });", { 'debash-runtime.js': copy }));
    expect([refreshed(some), refreshed(whole)]).toEqual([['cwd', 'stdin'], ['all']]);
  });

  test('and keeps an option that it has no code for yet', () => {
    const first = renderCopy(
      ['execProgramSync'],
      { language: 'js', format: 'commonjs' },
      { options: new Set(['signal']) },
    );
    expect(optionsOf(copyFor("capture2Sync('a');", { 'debash-runtime.js': first }))).toEqual(['signal']);
  });

  test('and an option that it was not told of either works or throws', () => {
    const names = ['capture2Sync', 'capturePipeline', 'capturePipelineSync', 'execPipeline'];
    const copy = (...options) =>
      renderCopy(names, { language: 'js', format: 'commonjs' }, { options: new Set(options) });
    const { node } = project({ 'bare.cjs': copy(), 'some.cjs': copy('stdout', 'stderr') });
    const script = `const stages = [['sh', '-c', 'echo "a$A"'], ['cat', '/dev/stdin']];
      const results = (runtime, options) => Promise.all([
        async () => runtime.capture2Sync('sh', stages[0].slice(1), options).stdout,
        async () => (await runtime.capturePipeline(stages, options)).stdout,
        async () => runtime.capturePipelineSync(stages, options).stdout,
        () => new Promise((done) => runtime.execPipeline(stages, options, (error, stdout) => done(error ? error.code : stdout))),
      ].map((call) => call().catch((error) => /lacks the option ([\\w=]+)/.exec(error.message)?.[1] ?? error.code)));
      const cases = [
        ...[{ stdin: 'ignore' }, { stdout: 'ignore' }, { stderr: 'ignore' }, { input: '' }, { cwd: '/' }, { timeout: 9 }],
        ...[{ signal: AbortSignal.abort() }, { cwd: undefined }, { env: { A: 'b' } }, { encoding: 'hex' }, { maxBuffer: 1 }],
      ].map((options) => ['./bare.cjs', options]);
      cases.push(['./some.cjs', { stderr: 'stdout' }], ['./some.cjs', { stdout: 'stderr' }], ['./some.cjs', { stdout: 'ignore' }]);
      Promise.all(cases.map(async ([path, options]) => [...new Set(await results(require(path), options))].join()))
        .then((all) => console.log(JSON.stringify(all)));`;
    expect(JSON.parse(node('-e', script))).toEqual([
      ...['stdin', 'stdout', 'stderr', 'input', 'cwd', 'timeout', 'signal'],
      ...['a\n', 'ab\n', '610a', 'ENOBUFS,ERR_CHILD_PROCESS_STDIO_MAXBUFFER'],
      ...['stderr=stdout', 'stdout=stderr', ''],
    ]);
  });

  test.each([
    ["capture2Sync('a', [], { cwd })", true],
    ["capture2Sync('a', [], { timeout: 5 })", true],
    ["capture2Sync('a', [], { stderr: 'stdout' })", true],
    ["capture2Sync('a', [], { stderr: 'ignore', env })", false],
    ['execPipeline(stages, (error, stdout, stderr) => done({ stdout }))', false],
  ])('and is not offered code that it would refuse: %s', (code, isRefused) => {
    expect(needsOtherOptions(new Set(['stderr']), code)).toBe(isRefused);
  });

  test.each([
    ["require('node:fs');", {}, true],
    ["require('node:fs'), require('os');", {}, false],
    ['', {}, false],
    ['', { 'a.js': "require('node:child_process');" }, true],
    ["require('node:fs');", { 'package.json': { engines: { node: '>=12' } } }, false],
  ])('in the names of modules: %s %j', (code, files, hasPrefix) => {
    expect(copyFor(code, files).includes("'node:")).toBe(hasPrefix);
  });
});
