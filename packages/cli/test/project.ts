import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { main } from '../src/main.ts';

export const ROOT = resolve(__dirname, '../../..');
export const BIN = join(ROOT, 'dist/debash.cjs');

/** A call whose rewrite needs the runtime, and what a program that prints it prints. */
export const CALL = "execSync('seq 4 | grep -v 2 | tail -n 2', { encoding: 'utf8' })";
export const PRINTED = '3\n4\n\n';
export const COMMONJS = `const { execSync } = require('node:child_process');\nconsole.log(${CALL});\n`;
export const ESM = `import { execSync } from 'node:child_process';\nconsole.log(${CALL});\n`;

const folders = [];
afterAll(() => folders.splice(0).forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** A package in a temporary folder. An object is written as JSON. */
export function project(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'debash-test-')));
  folders.push(root);
  const path = (name) => join(root, name);
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      fs.mkdirSync(dirname(path(name)), { recursive: true });
      fs.writeFileSync(
        path(name),
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
    }
  };
  write({ 'package.json': { name: 'sample' }, ...files });

  function runWith({ cwd = '.', input = '', env = {}, terminal = {} }, ...words) {
    const [out, errors] = [[], []];
    const lines = String(input).match(/^.+/gm) ?? [];
    const status = main(words, {
      cwd: path(cwd),
      env,
      stdout: { ...terminal, write: (data) => out.push(Buffer.from(data)) },
      stderr: { write: (data) => errors.push(Buffer.from(data)) },
      readInput: () => Buffer.from(input),
      readLine: () => lines.shift(),
    });
    const bytes = Buffer.concat(out);
    return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(errors).toString() };
  }

  const exec = (file, args, options = {}) =>
    execFileSync(file, args, { cwd: root, encoding: 'utf8', stdio: 'pipe', ...options });
  const results = (...words) => JSON.parse(runWith({}, '--format', 'json', ...words).stdout);
  return {
    root,
    path,
    write,
    exec,
    runWith,
    results,
    run: (...words) => runWith({}, ...words),
    read: (name, encoding = 'utf8') => fs.readFileSync(path(name), encoding),
    list: () =>
      fs
        .readdirSync(root, { recursive: true })
        .filter((name) => fs.lstatSync(path(name)).isFile())
        .sort(),
    node: (...args) => exec(process.execPath, args),
    messages: (...words) => results(...words).flatMap(({ messages }) => messages),
    checked: (...words) => results(...words).map(({ filePath }) => filePath.slice(root.length + 1)),
    /** Links this checkout and the named packages of it in, as if they were installed. */
    link(...names) {
      for (const [name, target] of [
        ['eslint-plugin-debash', ROOT],
        ['.bin/debash', BIN],
        ...names.map((each) => [each, join(ROOT, 'node_modules', each)]),
      ]) {
        fs.mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true });
        fs.symlinkSync(target, path(`node_modules/${name}`));
      }
    },
  };
}
