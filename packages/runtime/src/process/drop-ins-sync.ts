import type {
  ExecSyncOptions,
  ExecSyncOptionsWithBufferEncoding,
  ExecSyncOptionsWithStringEncoding,
  SpawnSyncOptions,
  SpawnSyncOptionsWithBufferEncoding,
  SpawnSyncOptionsWithStringEncoding,
  SpawnSyncReturns,
} from 'node:child_process';
import { launchSync, type AnySpawnResult, type OutputBuffer } from './launch-sync.ts';
import { launchOf, readProgramCall, shownWord, signalStatus } from './launch.ts';
import type { ArgumentsAnd, ArgumentsAndMaybe, Checked } from './options.ts';

/** `execSync` without the shell: the same options, result and errors. */
export function execProgramSync(file: string, ...rest: ArgumentsAnd<ExecSyncOptionsWithStringEncoding>): string;
export function execProgramSync(
  file: string,
  ...rest: ArgumentsAndMaybe<ExecSyncOptionsWithBufferEncoding>
): OutputBuffer;
export function execProgramSync(file: string, ...rest: ArgumentsAndMaybe<ExecSyncOptions>): string | OutputBuffer;
export function execProgramSync(file: string, ...rest: unknown[]): string | OutputBuffer {
  const [words, options] = readProgramCall<SpawnSyncOptions>(file, rest);
  return runDropInSync(words, { ...options, check: true }, !options.stdio).stdout;
}

/** `spawnSync` with `shell: true`, without the shell: the same options and result. With `check`, it throws as `execSync` does. */
export function spawnProgramSync(
  file: string,
  ...rest: ArgumentsAnd<SpawnSyncOptionsWithStringEncoding & Checked>
): SpawnSyncReturns<string>;
export function spawnProgramSync(
  file: string,
  ...rest: ArgumentsAndMaybe<SpawnSyncOptionsWithBufferEncoding & Checked>
): SpawnSyncReturns<OutputBuffer>;
export function spawnProgramSync(file: string, ...rest: ArgumentsAndMaybe<SpawnSyncOptions & Checked>): AnySpawnResult;
export function spawnProgramSync(file: string, ...rest: unknown[]): AnySpawnResult {
  return runDropInSync(...readProgramCall<SpawnSyncOptions>(file, rest));
}

function runDropInSync(words: string[], options: SpawnSyncOptions & Checked, echoesErrors = false): AnySpawnResult {
  // Beside `shell`, `argv0` named the shell and not the program.
  const result = launchSync(launchOf(words, { ...options, argv0: undefined }, true));
  if (result.signal && !result.error) Object.assign(result, { status: signalStatus(result.signal), signal: null });
  if (echoesErrors && result.stderr) process.stderr.write(result.stderr);
  if (!options.check || (!result.error && result.status === 0)) return result;
  const report = [`Command failed: ${words.map(shownWord).join(' ')}`, `${result.stderr || ''}`];
  throw Object.assign(result.error || new Error(report.filter(Boolean).join('\n')), result);
}
