import { spawnSync } from 'node:child_process';
import { cpSync, lstatSync, readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from '../../cli/test/project.ts';

/** Runs a program in a fresh copy of `fixtures/data`, and gives all that can be seen of the run. */
export function observe(program, cwd) {
  rmSync(cwd, { recursive: true, force: true });
  cpSync(join(ROOT, 'fixtures/data'), cwd, { recursive: true });
  const outfile = program.endsWith('.ts') ? `${cwd}.mjs` : program;
  if (outfile !== program)
    buildSync({ entryPoints: [program], outfile, bundle: true, platform: 'node', format: 'esm' });
  const env = { PATH: `${join(ROOT, 'fixtures/bin')}:${process.env.PATH}`, HOME: cwd, LC_ALL: 'C.UTF-8', PAIR: 'a b' };
  const { stdout, stderr, status } = spawnSync(process.execPath, [outfile], {
    cwd,
    env,
    encoding: 'utf8',
    timeout: 60_000,
  });
  const files = readdirSync(cwd, { recursive: true })
    .sort()
    .map((name) => {
      const path = join(cwd, name);
      const stats = lstatSync(path);
      return [
        name,
        stats.mode,
        stats.isFile() ? readFileSync(path, 'latin1') : stats.isSymbolicLink() && readlinkSync(path),
      ];
    });
  // The wording of a real tool's complaint may differ.
  return { stdout, complaints: stderr.match(/^complaint: .*/gm), status, files };
}
