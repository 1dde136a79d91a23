import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as runtime from '../index.ts';
import { refusalToRemove } from './remove-files.ts';

let cwd;
beforeEach(() => {
  cwd = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'debash-files-')));
  fs.mkdirSync(join(cwd, 'd/e'), { recursive: true });
  fs.symlinkSync('d/e', join(cwd, 'link'));
  fs.writeFileSync(join(cwd, 'a'), 'é\n');
});
afterEach(() => fs.rmSync(cwd, { recursive: true }));

const shell = (command) => spawnSync('sh', ['-c', command], { cwd, encoding: 'utf8' });

describe.each(['', 'Sync'])('the file functions%s', (suffix) => {
  const run = async (name, ...args) => runtime[name + suffix](...args);

  test.each(['', '\n', 'a', 'a\n\n', '\na\nb', `${'é'.repeat(70_000)}\n`.repeat(4), 'line\n'.repeat(40_000)])(
    'read the ends of a file (%#)',
    async (text) => {
      fs.writeFileSync(join(cwd, 'file'), text);
      for (const count of [0, 1, 2, 20_000]) {
        expect(await run('readText', 'file', { cwd, first: count })).toBe(shell(`head -n ${count} file`).stdout);
        expect(await run('readText', 'file', { cwd, last: count })).toBe(shell(`tail -n ${count} file`).stdout);
      }
    },
  );

  test('read the ends of a file that is too large to read whole', async () => {
    fs.writeFileSync(join(cwd, 'huge'), 'first\n');
    fs.truncateSync(join(cwd, 'huge'), 2 ** 33);
    fs.appendFileSync(join(cwd, 'huge'), '\nlast\n');
    expect(await run('readText', 'huge', { cwd, first: 1 })).toBe('first\n');
    expect(await run('readText', 'huge', { cwd, last: 1 })).toBe('last\n');
  });

  test.each([{}, { first: 1 }, { last: 1 }])('fail on a file that cannot be read, with %j', async (window) => {
    await expect(run('readText', 'missing', { cwd, ...window })).rejects.toMatchObject({
      status: 1,
      stderr: expect.stringContaining('missing: No such file or directory'),
    });
    await expect(run('readBytes', 'd', { cwd, status: 2, ...window })).rejects.toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Is a directory'),
    });
    expect(await run('readText', 'missing', { cwd, check: false, ...window })).toBe('');
  });

  test('go on after a file that is missing', async () => {
    expect(await run('readFiles', ['missing', 'a'], { cwd, check: false })).toEqual([{ name: 'a', text: 'é\n' }]);
    await expect(run('readFiles', ['missing', 'a'], { cwd, status: 2 })).rejects.toMatchObject({ status: 2 });
    await expect(run('concatFiles', ['a', 'missing', 'a'], { cwd })).rejects.toMatchObject({
      status: 1,
      stdout: 'é\né\n',
    });
  });

  test('write, append and keep bytes', async () => {
    await run('writeText', 'a', 'x', { cwd });
    await run('writeText', 'a', Buffer.from([0xff]), { cwd: pathToFileURL(cwd), append: true });
    expect((await run('concatFiles', ['a', 'a'], { cwd })).toString('hex')).toBe('78ff78ff');
    await expect(run('writeText', 'd', '', { cwd })).rejects.toMatchObject({ status: shell('echo > d').status });
    await run('writeText', 'd', '', { cwd, check: false });
  });

  test('copy a file of several blocks', async () => {
    const text = 'abcdefg'.repeat(400_000);
    fs.writeFileSync(join(cwd, 'large'), text);
    await run('copyFiles', 'large', 'a', { cwd });
    expect(fs.readFileSync(join(cwd, 'a'), 'utf8') === text).toBe(true);
  });

  const isElsewhere = fs.existsSync('/dev/shm') && fs.statSync('/dev/shm').dev !== fs.statSync(tmpdir()).dev;
  (isElsewhere ? test : test.skip)('move to another file system', async () => {
    const other = fs.mkdtempSync('/dev/shm/debash-files-');
    try {
      await run('moveFiles', ['a', 'd'], other, { cwd });
      expect([fs.readdirSync(cwd), fs.readdirSync(other, { recursive: true }).sort()]).toEqual([
        ['link'],
        ['a', 'd', 'd/e'],
      ]);
    } finally {
      fs.rmSync(other, { recursive: true });
    }
  });

  test('remove the folder that they work in, and what lies beside it', async () => {
    await run('removeFiles', ['../../d', '../../a'], { cwd: join(cwd, 'link'), recursive: true });
    expect(fs.readdirSync(cwd)).toEqual(['link']);
  });

  test('throw for a missing cwd, and do not make it', async () => {
    const options = { cwd: join(cwd, 'missing'), check: false, recursive: true };
    await expect(run('makeFolders', 'x', options)).rejects.toMatchObject({ code: 'ENOENT', status: null });
    expect(fs.existsSync(options.cwd)).toBe(false);
  });

  test('take any value as one name, and refuse a NUL before doing anything', async () => {
    await run('touchFiles', [7, ['x', 'y']], { cwd });
    await expect(run('removeFiles', ['a', 'b\0'], { cwd, check: false })).rejects.toMatchObject({
      code: 'ERR_INVALID_ARG_VALUE',
    });
    expect(fs.readdirSync(cwd)).toEqual(['7', 'a', 'd', 'link', 'x,y']);
  });
});

describe('existingFolder', () => {
  test.each(['d', 'link', 'link/..', 'd/e/../', '', '.', 'a', 'missing'])('enters %j as cd does', (folder) => {
    const { status, stdout } = shell(`cd '${folder}' && pwd`);
    const enter = () => runtime.existingFolder(folder, { cwd });
    if (status === 0) expect(`${enter()}\n`).toBe(stdout);
    else expect(enter).toThrow(expect.objectContaining({ status }));
  });

  test('goes back through a link that cd followed, but not through one in cwd', () => {
    const link = runtime.existingFolder('link', { cwd });
    expect(runtime.existingFolder('..', { from: link })).toBe(cwd);
    expect(runtime.existingFolder('..', { cwd: link })).toBe(join(cwd, 'd'));
  });
});

describe('refusalToRemove', () => {
  const root = { dev: 1n, ino: 2n };
  const other = { dev: 3n, ino: 2n };

  test.each(['/', '//', '/.', '/tmp/..', 'link-to-root/'])('refuses the root as %s', (name) => {
    expect(refusalToRemove(name, root, root)).toMatch(/^refusing/);
  });

  test.each(['.', '..', './', 'a/.', 'a/..//'])('refuses %s', (name) => {
    expect(refusalToRemove(name, other, root)).toMatch(/^refusing/);
  });

  test.each(['a', '/a', '../a', '...', 'a..', '.a/'])('allows %s', (name) => {
    expect(refusalToRemove(name, other, root)).toBeUndefined();
  });
});
