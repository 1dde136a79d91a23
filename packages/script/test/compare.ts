import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { convertScript, type Conversion } from '../src/index.ts';

export interface Run {
  args?: string[];
  env?: Record<string, string>;
  input?: string;
  files?: Record<string, string>;
}

/** `step STATUS WORD…` notes its call, prints its words one to a line, and ends with that status. */
const STEP = `#!/bin/sh
{ printf '[%s]' "$@"; echo " in $(pwd -P) with \${SHARED-nothing}"; } >>"$CALLS"
status=$1; shift
for word; do printf '%s\\n' "$word"; done
exit "$status"
`;

const FILES = { 'a.txt': 'pear\napple\nfig\n', 'b c.txt': 'one two\nlast', 'sub/d.js': '', 'sub/.hidden': '' };

/** A folder in which scripts and their programs are run, each time from the same files. */
export function createBench(repository: string) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'debash-script-')));
  const [root, runtime, calls] = [join(home, 'project'), join(home, 'runtime.mjs'), join(home, 'calls')];
  writeFileSync(join(home, 'step'), STEP, { mode: 0o755 });
  buildSync({
    entryPoints: [join(repository, 'packages/runtime/src/index.ts')],
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile: runtime,
  });

  function convert(text: string, files: Record<string, string> = {}, typescript = false): Conversion {
    const host = { root, read: (path: string) => files[path.slice(root.length + 1)] };
    return convertScript({
      path: join(root, 'main.sh'),
      text,
      host,
      typescript,
      node: 20,
      runtime: typescript ? '@debash/runtime' : runtime,
    });
  }

  function observe(program: string, name: string, text: string, { args = [], env, input = '', files }: Run) {
    rmSync(root, { recursive: true, force: true });
    for (const [path, content] of Object.entries({ ...FILES, ...files, [name]: text })) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), content);
    }
    writeFileSync(calls, '');
    const surroundings = { PATH: `${home}:${process.env.PATH}`, HOME: root, LC_ALL: 'C.UTF-8', CALLS: calls, ...env };
    const { stdout, status, signal } = spawnSync(program, [name, ...args], {
      cwd: root,
      env: surroundings,
      input,
      encoding: 'latin1',
      timeout: 60_000,
    });
    rmSync(join(root, name), { force: true });
    // The stages of a pipeline start together, so a test has at most one `step` in each.
    return { stdout, status: status ?? signal, calls: readFileSync(calls, 'utf8'), files: filesIn(root) };
  }

  return {
    convert,
    /** What the script does and what its program does. */
    compare(text: string, run: Run = {}) {
      const conversion = convert(text, run.files);
      if (conversion.kind === 'declined') throw new Error(`Declined: ${JSON.stringify(conversion.problems)}\n${text}`);
      const was = observe(text.startsWith('#!/bin/sh') ? 'dash' : 'bash', 'main.sh', text, run);
      return { was, now: observe(process.execPath, 'main.mjs', conversion.text, run), program: conversion.text };
    },
    remove: () => rmSync(home, { recursive: true, force: true }),
  };
}

function filesIn(folder: string): Record<string, string> {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort() : [];
  const contentOf = (path: string) =>
    statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'latin1') : 'no file';
  return Object.fromEntries(paths.map((path) => [path, contentOf(join(folder, path))]));
}
