import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import ts from 'typescript';
import { local, method } from '../code/build.ts';
import { printExpression } from '../code/print.ts';
import { obstacleOfCode, simplify } from '../code/simplify/index.ts';
import { isDeclined } from '../outcome.ts';
import { applyFilters } from './chain.ts';
import { filtersOf } from './filters/test/differential.ts';
import { ASCII_STAGES, pipeline, STAGES } from './filters/test/generators.ts';
import { casesIn, nativeFor } from './natives/test/compare.ts';
import { textOf, textStream } from './stream.ts';

const TARGET = { node: 20, typescript: true, nullish: false };

const pipelines = [pipeline, ...Object.values(STAGES), ...Object.values(ASCII_STAGES)].flatMap((arbitrary) =>
  fc.sample(arbitrary, { seed: 1, numRuns: Number(process.env.RUNS ?? 10) }),
);

const COMMANDS = casesIn(`
  mkdir -p «a» b ; mkdir a* ; rm «a» b ; rm -f a* ; rm -rf «a» ; rm -r a ; rmdir a b ; cp -rf a* «b» ; mv a «b» ; ln -sfn a b
  touch a ; chmod 755 a b ; chmod +x a ; ls -A a ; test -s «a» ; test -x a ; which «a» ; command -v a ; pwd ; sleep 1
  mktemp -d ; basename «a» .b ; dirname a ; whoami ; hostname -s
`);

function filterCode(text) {
  const filters = filtersOf(text);
  if (isDeclined(filters)) return [];
  const output = (consumer) => textOf(applyFilters(filters, textStream(local('text')), { consumer, checked: true }));
  return [output('exact'), method(output('trimmed'), 'trim')];
}

function nativeCode(command) {
  return [false, true].flatMap((async) =>
    [undefined, local('cwd')].map((cwd) => {
      const context = { async, cwd, env: undefined, failure: 'any' };
      return nativeFor(command, 'sh', context).emit(context);
    }),
  );
}

test('generated code is ES2018, and passes the strictest type check', () => {
  const all = [...pipelines.flatMap(filterCode), ...COMMANDS.flatMap(nativeCode)].filter(
    (code) => !obstacleOfCode(code, TARGET),
  );
  const alias = (of) => (of.kind === 'import' ? `${of.module.replace(/\W/g, '_')}.${of.name}` : of.name);
  const printed = all.map((code) => printExpression(simplify(code, TARGET), { nameOf: alias, typescript: true }));
  const modules = new Set(printed.flatMap(({ imports }) => imports.map(({ module }) => module)));
  const source = [
    ...[...modules].map((module) => `import * as ${module.replace(/\W/g, '_')} from '${module}';`),
    'declare const text: string, value0: string, cwd: string | URL | undefined;',
    ...printed.map(({ text }, at) => `export const case${at} = async () => ${text};`),
  ].join('\n');

  const folder = mkdtempSync(join(tmpdir(), 'debash-types-'));
  try {
    const path = join(folder, 'generated.mts');
    writeFileSync(path, source);
    const program = ts.createProgram([path], {
      ...{ strict: true, noUncheckedIndexedAccess: true, noEmit: true, allowImportingTsExtensions: true },
      ...{ module: ts.ModuleKind.NodeNext, lib: ['lib.es2020.d.ts'], types: ['node'] },
      typeRoots: [resolve(require.resolve('@types/node/package.json'), '../..')],
      paths: { '@debash/runtime': [require.resolve('../../../runtime/src/index.ts')] },
    });
    const file = program.getSourceFile(path);
    const lineAt = (start) => source.split('\n')[file.getLineAndCharacterOfPosition(start).line];
    const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    expect(
      errors.map(({ start, messageText }) => [ts.flattenDiagnosticMessageText(messageText, ' '), lineAt(start)]),
    ).toEqual([]);

    const isNewer = (node) => node.questionDotToken || node.kind === ts.SyntaxKind.QuestionQuestionToken;
    const newer = (node) => (isNewer(node) ? lineAt(node.end) : ts.forEachChild(node, newer));
    expect(newer(file)).toBeUndefined();
    expect(all.length).toBeGreaterThan(200);
  } finally {
    rmSync(folder, { recursive: true });
  }
}, 120_000);
