import { join } from 'node:path';
import { ts } from 'ts-morph';
import { project, ROOT } from '../../cli/test/project.ts';
import { readFixtures } from '../test/fixture.ts';
import { observe } from '../test/observe.ts';

const fixtures = readFixtures();
const programs = Object.fromEntries(fixtures.map(({ file, sections }) => [file, sections.Program]));
const [before, after] = [project(programs), project(programs)];
let reports;

function fixAll() {
  for (const isUnsafe of [false, true]) {
    const files = fixtures.filter((fixture) => fixture.isUnsafe === isUnsafe).map(({ file }) => file);
    expect(after.run('--strict', '--fix', ...(isUnsafe ? ['--unsafe'] : []), ...files).status).not.toBe(2);
  }
}

beforeAll(() => {
  reports = before.results('--strict');
  fixAll();
});

describe.each(fixtures)('$name', ({ file, sections, update }) => {
  test('has the expected findings and rewrite (UPDATE_FIXTURES=1 writes them)', () => {
    const { messages = [] } = reports.find(({ filePath }) => filePath === before.path(file)) ?? {};
    const rows = messages.map(
      ({ line, column, ruleId, tier, reason }) => `${line}:${column} ${ruleId.slice(7)}: ${tier ?? reason}\n`,
    );
    const generated = {
      Findings: rows.join(''),
      Fixed: after.read(file) === sections.Program ? undefined : after.read(file),
    };
    if (process.env.UPDATE_FIXTURES) update(generated);
    expect(generated).toEqual({ Findings: sections.Findings, Fixed: sections.Fixed });
  });

  test('does the same afterwards, or prints what a corrected bug should', () => {
    const was = observe(before.path(file), before.path('cwd'));
    const now = observe(after.path(file), before.path('cwd'));
    expect(now.status).toBe(0);
    if (sections.Prints === undefined) expect(now).toEqual(was);
    else expect([now.stdout, was.stdout === now.stdout]).toEqual([sections.Prints, false]);
  });
});

test('a second --fix changes nothing', () => {
  const contents = () => after.list().map((name) => after.read(name));
  const first = contents();
  fixAll();
  expect(contents()).toEqual(first);
});

test('rewritten TypeScript compiles under the strictest options', () => {
  const options = {
    strict: true,
    noUncheckedIndexedAccess: true,
    noUnusedLocals: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
  };
  const files = fixtures.filter(({ file }) => file.endsWith('.ts')).map(({ file }) => after.path(file));
  const host = {
    ...ts.createCompilerHost(options),
    getDefaultLibLocation: () => join(ROOT, 'node_modules/typescript/lib'),
  };
  host.getDefaultLibFileName = () => join(host.getDefaultLibLocation(), 'lib.es2022.d.ts');
  const errors = ts.getPreEmitDiagnostics(ts.createProgram(files, options, host));
  expect(files.length).toBeGreaterThan(0);
  expect(ts.formatDiagnostics(errors, host)).toBe('');
});
