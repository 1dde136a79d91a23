import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as runtime from '@debash/runtime';
import { array, local } from '../../../code/build.ts';
import { printExpression } from '../../../code/print.ts';
import { textArgument } from '../../argument.ts';
import { textOf, textStream } from '../../stream.ts';
import { findTool } from '../../table.ts';
import { cases } from '../test/cases.ts';

const TEXTS = { 'a.log': 'ok 2\nerror 1', 'b.log': 'error 3\nerror 2\n', 'c.txt': 'ok 1\n' };
const GLOBS = { '*.log': ['a.log', 'b.log'], '*.txt': ['c.txt'] };
const cwd = mkdtempSync(join(tmpdir(), 'debash-grep-'));

beforeAll(() => Object.entries(TEXTS).forEach(([name, text]) => writeFileSync(join(cwd, name), text)));
afterAll(() => rmSync(cwd, { recursive: true }));

test.each(cases`
  grep error a.log c.txt
  grep -n error *.log
  grep ok *.txt
  grep -H ok *.txt
  grep -H ok a.log
  grep -h -m1 error *.log
  grep -o [0-9]$ *.log
  grep -l ok *.log c.txt
  grep -l error b.log
  sort -k2 *.log c.txt
  wc -l b.log
`)('%s names its files as the tool does', (command) => {
  const [name, ...words] = command.split(' ');
  const args = words.map((word) =>
    GLOBS[word] ? { kind: 'list', code: array(GLOBS[word]), source: 'glob', prefix: '' } : textArgument(word),
  );
  const filter = findTool(name).translate({ name, args, dialect: 'sh' });
  const names = words.flatMap((word) => GLOBS[word] ?? (TEXTS[word] ? word : []));
  const context = { consumer: 'exact', checked: true };
  const isOneFile = filter.files.length === 1 && filter.files[0].kind === 'text';
  const stream = isOneFile
    ? filter.apply(textStream(local('only')), context)
    : filter.applyToFiles(local('all'), context);
  const scope = { ...runtime, only: TEXTS[names[0]], all: runtime.readFilesSync(names, { cwd }) };
  const output = new Function(...Object.keys(scope), `return ${printExpression(textOf(stream)).text}`)(
    ...Object.values(scope),
  );
  expect(output).toBe(spawnSync('sh', ['-c', command], { cwd, encoding: 'utf8' }).stdout);
});
