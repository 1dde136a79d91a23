import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { escapeGlob, expandGlob, expandWords } from './glob.ts';

const root = mkdtempSync(join(tmpdir(), 'debash-glob-'));
const cwd = join(root, '1/2/3/work');
const NAMES = [
  'a',
  'b',
  'ab',
  'B',
  '.a',
  'a.b',
  '-',
  '!',
  '^',
  ']',
  '[',
  '[a]',
  '*',
  '?',
  '\\',
  '\\a',
  'a b',
  'a\nb',
  '1',
];
const FOLDERS = ['d', 'd-', 'd/d', '.d'];
for (const folder of FOLDERS) mkdirSync(join(cwd, folder), { recursive: true });
for (const folder of ['', ...FOLDERS]) for (const name of NAMES) writeFileSync(join(cwd, folder, name), '');
symlinkSync('d/d', join(cwd, 'link'));
symlinkSync('nowhere', join(cwd, 'dangling'));
afterAll(() => rmSync(root, { recursive: true }));

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1500) };

/** The words that the shell makes of each text, from one run of it. */
function shellWords(texts) {
  const script = ['show() { for word; do printf "%s\\0" "$word"; done; printf "\\1"; }', ...texts].join('\n');
  const output = execFileSync('sh', {
    cwd,
    input: script,
    encoding: 'utf8',
    env: { LC_ALL: 'C' },
    maxBuffer: Infinity,
  });
  return output
    .split('\x01')
    .slice(0, -1)
    .map((words) => words.split('\0').slice(0, -1));
}

function expectAsShell(texts, expand, command) {
  const expected = shellWords(texts.map(command));
  const differences = texts
    .map((text, at) => ({ text, ours: expand(text, { cwd }), shell: expected[at] }))
    .filter(({ ours, shell }) => JSON.stringify(ours) !== JSON.stringify(shell));
  expect(differences.slice(0, 5)).toEqual([]);
}

/** Random patterns that stay inside the temporary folder. */
function samples(pieces) {
  const text = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((all) => all.join(''));
  return fc.sample(
    text.filter((each) => !/(^|\s)\\?\//.test(each)),
    settings,
  );
}

const PIECES = [
  ...'abd.***??[[]]!-/',
  '[ab]',
  '[!a]',
  '[a-c]',
  '[[:upper:]]',
  '[:digit:]',
  '\\*',
  '\\[',
  '\\]',
  '\\\\',
  '\\.',
  '\\-',
  '\\a',
  '\\/',
];

test('patterns match as in sh', () => {
  const chosen = [
    '*',
    '.*',
    '*/',
    '*/a',
    'link/../?',
    'dangl*',
    '[d]//a',
    '*/../dangling',
    '[]]',
    '[!]]',
    '[a-]',
    '[z-a]',
    '[',
    'none*',
    `${cwd}/?`,
  ];
  expectAsShell([...chosen, ...samples(PIECES)], expandGlob, (pattern) => `show ${pattern}`);
});

test('words are split and matched as in sh', () => {
  const texts = ['', ' ', 'a\rb\u00a0c', ...samples([...PIECES, ' ', ' ', '\t', '\n', '"', '$', '~'])];
  expectAsShell(texts, expandWords, (text) => `text='${text}'; show $text`);
});

test('escaped text matches only itself', () => {
  for (const name of NAMES) expect(expandGlob(`[d]/${escapeGlob(name)}`, { cwd })).toEqual([`d/${name}`]);
  expect(expandGlob(`${escapeGlob('[x]\\')}*`, { cwd })).toEqual(['[x]\\*']);
});

test('names are counted in characters and ordered by code point', () => {
  const folder = mkdtempSync(join(root, 'text-'));
  for (const name of ['😀', '한', 'é', 'z']) writeFileSync(join(folder, name), '');
  expect(expandGlob('?', { cwd: folder })).toEqual(['z', 'é', '한', '😀']);
});
