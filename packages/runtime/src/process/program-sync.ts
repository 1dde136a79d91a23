import { spawnSync } from 'node:child_process';
import type {
  ExecSyncOptions,
  ExecSyncOptionsWithBufferEncoding,
  ExecSyncOptionsWithStringEncoding,
  SpawnSyncOptions,
  SpawnSyncOptionsWithBufferEncoding,
  SpawnSyncOptionsWithStringEncoding,
  SpawnSyncReturns,
} from 'node:child_process';
import { complainTo } from './descriptors.ts';
import { nodeCallRefusal, readNodeCall, stdioTarget } from './node-call.ts';
import type { AnySpawnResult, ArgumentsAnd, ArgumentsAndMaybe, NodeCall, OutputBuffer } from './node-call.ts';
import { spawnOrInterpret, type Refusal } from './program.ts';

/** `execSync` without the shell: the same options, result and errors. */
export function execProgramSync(file: string, ...rest: ArgumentsAnd<ExecSyncOptionsWithStringEncoding>): string;
export function execProgramSync(
  file: string,
  ...rest: ArgumentsAndMaybe<ExecSyncOptionsWithBufferEncoding>
): OutputBuffer;
export function execProgramSync(file: string, ...rest: ArgumentsAndMaybe<ExecSyncOptions>): string | OutputBuffer;
export function execProgramSync(file: string, ...rest: unknown[]): string | OutputBuffer {
  const call = readNodeCall(file, rest);
  const result = runNodeCallSync(call);
  if (!call.options.stdio && result.stderr) process.stderr.write(result.stderr);
  if (!result.error && result.status === 0) return result.stdout;
  const complaint = result.stderr?.length ? `\n${result.stderr.toString()}` : '';
  throw Object.assign(result.error ?? new Error(`Command failed: ${call.cmd}${complaint}`), result);
}

/** `spawnSync` with `shell: true`, without the shell: the same options and result. */
export function spawnProgramSync(
  file: string,
  ...rest: ArgumentsAnd<SpawnSyncOptionsWithStringEncoding>
): SpawnSyncReturns<string>;
export function spawnProgramSync(
  file: string,
  ...rest: ArgumentsAndMaybe<SpawnSyncOptionsWithBufferEncoding>
): SpawnSyncReturns<OutputBuffer>;
export function spawnProgramSync(file: string, ...rest: ArgumentsAndMaybe<SpawnSyncOptions>): AnySpawnResult;
export function spawnProgramSync(file: string, ...rest: unknown[]): AnySpawnResult {
  return runNodeCallSync(readNodeCall(file, rest));
}

function runNodeCallSync(call: NodeCall): AnySpawnResult {
  const { launch, options } = call;
  let result: AnySpawnResult | undefined;
  try {
    return spawnOrInterpret(launch, (file, args) => {
      result = spawnSync(file, args, options);
      const { error } = result;
      if (error && !result.pid) throw error;
      // Input that fits in a pipe was delivered while the shell started, whether or not anything read it.
      const unread = (error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE';
      if (unread && Buffer.byteLength((options.input ?? '') as string) <= 256 * 1024) delete result.error;
      return result;
    });
  } catch (error) {
    const refusal = nodeCallRefusal(call, error);
    if (refusal) return refusedResult(refusal, options);
    if (result) return result;
    throw error;
  }
}

function refusedResult({ code, complaint }: Refusal, { stdio, encoding }: SpawnSyncOptions): AnySpawnResult {
  complainTo(stdioTarget(stdio, 2), complaint);
  const output = ['', '', complaint].map((text, slot) => {
    if (slot === 0 || stdioTarget(stdio, slot) !== 'pipe') return null;
    return encoding && encoding !== 'buffer' ? Buffer.from(text).toString(encoding) : Buffer.from(text);
  });
  return { status: code, signal: null, output, pid: 0, stdout: output[1], stderr: output[2] } as AnySpawnResult;
}
