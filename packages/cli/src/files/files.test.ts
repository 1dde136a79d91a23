import * as fs from 'node:fs';
import fc from 'fast-check';
import { BIN, CALL, COMMONJS, ESM, PRINTED, project } from '../../test/project.ts';
import { decode } from './encoding.ts';
import { writeWhole } from './write.ts';

const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));

describe('which files are checked', () => {
  test('source of every kind, and nothing installed, ignored or generated', () => {
    const { checked } = project({
      ...empty('a.js', 'b.mts', 'c.tsx', 'd.vue', 'e.svelte', '.github/f.cjs', 'sub/keep.gen.js'),
      ...empty(
        'a.d.ts',
        'a.min.js',
        'a.md',
        'node_modules/a.js',
        'out/a.js',
        'sub/a.gen.js',
        'vendor/a.js',
        'debash-runtime.js',
      ),
      'bin/node-tool': '#!/usr/bin/env node\n',
      'bin/shell-tool': '#!/bin/sh\n',
      '.gitignore': '\uFEFFout/\r\n*.gen.js\r\n',
      'sub/.gitignore': '!keep.gen.js\n',
      'debash.config.json': { ignores: ['vendor'] },
    });
    expect(checked()).toEqual([
      '.github/f.cjs',
      'a.js',
      'b.mts',
      'bin/node-tool',
      'c.tsx',
      'd.vue',
      'e.svelte',
      'sub/keep.gen.js',
    ]);
  });

  test('naming a path overrides .gitignore, but not the config', () => {
    const { checked, run } = project({
      ...empty('out/a.js', 'src/a.js', 'src/a.gen.js', 'vendor/a.js'),
      '.gitignore': 'out/\n*.gen.js\n',
      'debash.config.json': { ignores: ['vendor'] },
    });
    expect(checked('out', 'src', 'vendor/a.js')).toEqual(['out/a.js', 'src/a.js']);
    expect(checked('src/a.gen.js')).toEqual(['src/a.gen.js']);
    expect(run('vendor/a.js').stdout).toContain('vendor/a.js was skipped: the config ignores it.');
  });

  test('what git would: tracked despite a pattern, taken back further down, or in a repository of its own', () => {
    const { checked, exec } = project({
      ...empty('out/kept/a.js', 'out/b.js', 'tools/out/c.js', 'tools/out/d.gen.js', 'inner/e.gen.js'),
      '.gitignore': 'out\n*.gen.js\n',
      'tools/.gitignore': '!out\n',
      'inner/.git/HEAD': '',
    });
    exec('git', ['init', '-q']);
    exec('git', ['add', '--force', 'out/kept']);
    expect(checked()).toEqual(['inner/e.gen.js', 'out/kept/a.js', 'tools/out/c.js']);
  });

  test('a glob is expanded unless a file has that very name', () => {
    const { checked } = project(empty('[id].js', 'i.js', 'src/a.ts', 'src/deep/b.ts', 'src/c.js'));
    expect(checked('[id].js', 'src/**/*.ts')).toEqual(['[id].js', 'src/a.ts', 'src/deep/b.ts']);
  });

  test('minified code is skipped with a note, but a long string is no sign of it', () => {
    const { checked, run } = project({
      'bundle.js': COMMONJS + 'a=b(c);'.repeat(500),
      'image.js': `${COMMONJS}const image = '${'A'.repeat(5000)}';\n`,
    });
    expect(checked()).toEqual(['image.js']);
    expect(run().stdout).toContain('bundle.js was skipped: it looks minified.');
  });

  test('a file past a limit is named, and the others are still checked', () => {
    const { results } = project({
      'a.js': COMMONJS + '// padding\n'.repeat(500_000),
      'b.js': `${COMMONJS}${'[\n'.repeat(50_000)}${']\n'.repeat(50_000)}`,
      'c.js': COMMONJS,
    });
    expect(results().map(({ messages: [first] }) => first.ruleId ?? first.message)).toEqual([
      'Not checked: the file has more than 5,000,000 characters.',
      'Not checked: the code is nested too deeply.',
      expect.stringMatching(/^debash\//),
    ]);
  });
});

test('any bytes survive decoding and encoding', () => {
  const bytes = fc.oneof(
    fc.uint8Array(),
    fc.array(fc.constantFrom(0, 0x61, 0x80, 0xa0, 0xb2, 0xbb, 0xbf, 0xc3, 0xed, 0xef, 0xf0, 0x9f, 0xfe, 0xff)),
  );
  const property = fc.property(bytes, (given) => {
    const { text, encode } = decode(Buffer.from(given));
    return encode(text).equals(Buffer.from(given));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

describe.each(['--fix', '--diff'])('%s keeps', (flag) => {
  const fixed = (name, content) => {
    const sample = project({ [name]: content });
    const { bytes } = sample.run(flag);
    if (flag === '--diff') {
      expect(sample.list()).toHaveLength(2);
      sample.exec('git', ['apply'], { input: bytes });
    }
    return sample;
  };
  const comment = '// café\n';
  const plain = () => fixed('a.js', comment + COMMONJS).read('a.js');

  test.each([
    ['a byte-order mark and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['a last line with no end', (text) => Buffer.from(text.trimEnd())],
  ])('%s', (_, encode) => {
    expect(plain()).not.toContain('execSync');
    expect(fixed('a.js', encode(comment + COMMONJS)).read('a.js', 'hex')).toBe(encode(plain()).toString('hex'));
  });

  test.each(['my app/é [id].js', 'a"b\\c\td\n.js'])('the name %j', (name) => {
    const { read, node } = fixed(name, COMMONJS);
    expect(read(name)).not.toContain('execSync');
    if (!name.includes('\\')) expect(node(name)).toBe(PRINTED);
  });

  test.each([
    [
      'a.vue',
      `<template>\n  <p>{{ a < b }}</p>\n</template>\n<script setup lang="ts">\n${ESM}</script>\n<style>p {}</style>\n`,
    ],
    ['a.svelte', `<!-- <script>${CALL}</script> -->\n<script>\n${ESM}</script>\n<p>{a}</p>\n`],
  ])('the markup of %s', (name, text) => {
    const [before, after] = text.split(ESM);
    const [, start, script, end] = new RegExp(`^([^]{${before.length}})([^]*)([^]{${after.length}})$`).exec(
      fixed(name, text).read(name),
    );
    expect([start, end]).toEqual([before, after]);
    expect(script).not.toContain('execSync');
  });
});

test('a patch made in a subfolder applies from the top of the repository', () => {
  const { runWith, exec, node, root } = project({ 'src/a.js': COMMONJS, 'lib/a.js': COMMONJS });
  exec('git', ['init', '-q']);
  const { bytes, stderr, status } = runWith({ cwd: 'lib' }, '--diff', '--runtime', 'always');
  exec('git', ['apply'], { input: bytes });
  expect([status, node('lib/a.js')]).toEqual([1, PRINTED]);
  expect(stderr).toContain(`Apply it in ${root}.`);
});

describe('writing', () => {
  test('keeps modes, symbolic links and hard links', () => {
    const { run, path, read } = project({ 'store/tool': `#!/usr/bin/env node\n${COMMONJS}`, 'store/a.js': COMMONJS });
    fs.chmodSync(path('store/tool'), 0o751);
    fs.symlinkSync('store/tool', path('link'));
    fs.symlinkSync('..', path('store/loop'));
    fs.linkSync(path('store/a.js'), path('store/a.txt'));
    expect([run('--fix', 'link').status, run('--fix').status]).toEqual([0, 0]);
    expect(fs.statSync(path('store/tool')).mode & 0o777).toBe(0o751);
    expect(fs.readlinkSync(path('link'))).toBe('store/tool');
    expect(read('store/tool') + read('store/a.txt')).not.toContain('execSync');
  });

  test('leaves a read-only file, and adds no runtime for it', () => {
    const { run, path, read, list } = project({ 'a.js': COMMONJS });
    fs.chmodSync(path('a.js'), 0o444);
    expect(run('--fix')).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('a.js  Not written: the file is read-only.'),
    });
    expect([read('a.js'), list()]).toEqual([COMMONJS, ['a.js', 'package.json']]);
  });

  test('leaves a file whose runtime does not fit on the disk', () => {
    const { exec, read, list } = project({ 'a.js': COMMONJS });
    const script = 'trap "" XFSZ; ulimit -f 2; "$0" "$1" --fix --runtime always; echo "exit $?"';
    expect(exec('sh', ['-c', script, process.execPath, BIN])).toMatch(
      /a\.js {2}Not written: it would need debash-runtime\.js[^]*exit 2/,
    );
    expect([read('a.js'), list()]).toEqual([COMMONJS, ['a.js', 'package.json']]);
  });

  test('leaves a file that was edited meanwhile', () => {
    const { path, read, list } = project({ 'a.js': 'theirs' });
    for (const expected of [Buffer.from('old'), undefined]) {
      expect(() => writeWhole(path('a.js'), Buffer.from('ours'), expected)).toThrow('it was changed during the run');
    }
    expect([read('a.js'), list()]).toEqual(['theirs', ['a.js', 'package.json']]);
  });

  test('is finished in spite of an interrupt', () => {
    const { node, read, list } = project({
      'a.js': COMMONJS,
      'interrupt.txt': `const fs = require('fs'), { fsyncSync } = fs;
        fs.fsyncSync = (descriptor) => { process.kill(process.pid, 'SIGINT'); fsyncSync(descriptor); };`,
    });
    node('-r', './interrupt.txt', BIN, '--fix', '--runtime', 'always');
    expect([node('a.js'), list()]).toEqual([PRINTED, ['a.js', 'debash-runtime.js', 'interrupt.txt', 'package.json']]);
    expect(read('a.js')).not.toContain('execSync');
  });
});
