import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ts } from 'ts-morph';
import { project, ROOT } from '../../cli/test/project.ts';
import { runtimeAsSource } from '../../engine/src/index.ts';
import { translateToSnippet } from './snippet.ts';

const snippetFor = (command) => translateToSnippet(command, runtimeAsSource);
const COMMANDS = [
  'sort cities.txt | uniq -c | head -n 2',
  'say a,b | nl | tail -n 1',
  'mkdir -p out && cp cities.txt out && ls out',
  'cd notes && show *.md && touch new',
  'NAME=$(say a); show "$NAME" || echo none; printenv NAME || true',
  'say a | grep -q b && echo yes || echo no',
  '! say a,b | grep -q c',
  'export A="$(say a)"; touch "$A"; touch "$A.txt"',
  'test -d notes || exit 3',
  'tr a-z A-Z <<< "${NONE:-word}"',
  'gzip -c cities.txt | gunzip | head -n 1',
  'true',
];

const folder = project(Object.fromEntries(COMMANDS.map((command, at) => [`${at}.mts`, snippetFor(command).code])));

function observe(file, args) {
  const cwd = folder.path('cwd');
  rmSync(cwd, { recursive: true, force: true });
  cpSync(join(ROOT, 'fixtures/data'), cwd, { recursive: true });
  const env = { PATH: `${join(ROOT, 'fixtures/bin')}:${process.env.PATH}`, HOME: cwd, LC_ALL: 'C.UTF-8' };
  return [execFileSync(file, args, { cwd, env, encoding: 'utf8' }), readdirSync(cwd, { recursive: true }).sort()];
}

test.each(COMMANDS.map((command, at) => [command, at]))(
  'the snippet for `%s` does the same, with nothing installed',
  (command, at) => {
    const outfile = folder.path(`${at}.mjs`);
    buildSync({ entryPoints: [folder.path(`${at}.mts`)], outfile, platform: 'node', format: 'esm' });
    expect(observe(process.execPath, [outfile])).toEqual(observe('bash', ['-c', command]));
  },
);

test('the snippets compile under the strictest options', () => {
  const options = {
    strict: true,
    noUncheckedIndexedAccess: true,
    noUnusedLocals: true,
    allowImportingTsExtensions: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2020,
    module: ts.ModuleKind.Preserve,
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
  };
  const libraries = join(ROOT, 'node_modules/typescript/lib');
  const host = {
    ...ts.createCompilerHost(options),
    getDefaultLibLocation: () => libraries,
    getDefaultLibFileName: () => join(libraries, 'lib.es2020.d.ts'),
  };
  const files = COMMANDS.map((_, at) => folder.path(`${at}.mts`));
  const program = ts.createProgram(files, options, host);
  const errors = files.flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)));
  expect(ts.formatDiagnostics(errors, host)).toBe('');
});

test('says which stages stay processes', () => {
  expect(snippetFor('say a | sort').notes).toContain('`say` stays a process: it is a program of its own.');
});

test.each([
  ['', 'the command is empty'],
  ['a &', '`&` leaves a job running, which needs the shell'],
])('declines `%s`', (command, reason) => {
  expect(snippetFor(command)).toEqual({ kind: 'declined', reason });
});
