// Compiled, never run: as an ES module and as CommonJS, against the declarations of the packed package.
import * as runtime from '@debash/runtime';
import {
  exec,
  execSync,
  spawn,
  spawnSync,
  type ExecOptions,
  type ExecSyncOptions,
  type SpawnOptions,
} from 'node:child_process';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';

type Same<Left, Right> = 0 extends 1 & Right ? false : [Left, Right] extends [Right, Left] ? true : false;

declare function like<Expected>(expected?: Expected): <Actual>(actual: Actual) => Same<Expected, Actual>;

export async function resultTypes(
  loose: ExecOptions,
  looseSync: ExecSyncOptions,
  looseSpawn: SpawnOptions,
): Promise<true[]> {
  const { execProgram, execProgramAsync, execProgramSync, spawnProgram, spawnProgramSync } = runtime;
  const execAsync = promisify(exec);
  execProgram('a', (_, stdout) => like<string>()(stdout) satisfies true);
  execProgram('a', [1], (_, stdout) => like<string>()(stdout) satisfies true);
  execProgram('a', { cwd: '.' }, (_, stdout) => like<string>()(stdout) satisfies true);
  execProgram('a', [], { encoding: 'utf8' }, (_, stdout) => like<string>()(stdout) satisfies true);
  execProgram('a', [], { encoding: 'buffer' }, (_, stdout) => like(execSync('a'))(stdout) satisfies true);
  execProgram('a', [], loose, (_, stdout) => like(execSync('a', looseSync))(stdout) satisfies true);
  return [
    like<string>()((await runtime.capture3('a', [1])).stdout),
    like<Buffer>()(runtime.capture2Sync('a', { encoding: 'buffer' }).stdout),
    like<Buffer>()((await runtime.capturePipeline([['a'], ['b', 1, { check: false }]], { encoding: 'buffer' })).stderr),
    like<Readable>()(runtime.popen2e('a').output),
    like<Promise<number>>()(runtime.popen3('a', ['b'], async ({ pid }) => pid ?? 0)),
    like<Promise<boolean>>()(runtime.pipelineR([['a']], ({ kill }) => kill())),
    like(execSync('a'))(execProgramSync('a')),
    like(execSync('a', { stdio: 'inherit' }))(execProgramSync('a', ['b', 1], { stdio: 'inherit' })),
    like(execSync('a', { encoding: 'utf8' }))(execProgramSync('a', [], { encoding: 'utf8' })),
    like(execSync('a', { encoding: 'utf8' }))(execProgramSync('a', { encoding: 'utf8' })),
    like(execSync('a', looseSync))(execProgramSync('a', [], looseSync)),
    like(execAsync('a'))(execProgramAsync('a', ['b'])),
    like(execAsync('a', { cwd: '.' }))(execProgramAsync('a', [], { cwd: '.' })),
    like(execAsync('a', { encoding: null }))(execProgramAsync('a', [], { encoding: null })),
    like(execAsync('a', loose))(execProgramAsync('a', [], loose)),
    like(spawnSync('a', { shell: true }))(spawnProgramSync('a', [], { shell: true })),
    like(spawnSync('a', { encoding: 'utf8' }))(spawnProgramSync('a', [], { encoding: 'utf8' })),
    like(spawn('a'))(spawnProgram('a', ['b'])),
    like(spawn('a', { stdio: 'inherit' }))(spawnProgram('a', [], { stdio: 'inherit' })),
    like(spawn('a', { stdio: ['ignore', 'pipe', 'inherit'] }))(
      spawnProgram('a', [], { stdio: ['ignore', 'pipe', 'inherit'] }),
    ),
    like(spawn('a', { stdio: [null, process.stdout, 'pipe'] }))(
      spawnProgram('a', { stdio: [null, process.stdout, 'pipe'] }),
    ),
    like(spawn('a', looseSpawn))(spawnProgram('a', [], looseSpawn)),
  ];
}
