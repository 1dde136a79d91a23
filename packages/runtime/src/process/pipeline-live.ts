import type { Readable, Writable } from 'node:stream';
import type { Status } from '../error.ts';
import { callLive, type LiveCallback } from './live.ts';
import type { RunOptions, Stage } from './options.ts';
import { planPipeline } from './stages.ts';

/** A running pipeline. */
export interface LivePipeline {
  statuses: Promise<Status>[];
  /** Signals every stage, and tells whether any was still running. */
  kill: (signal?: NodeJS.Signals | number) => boolean;
}

/** Starts a pipeline whose last stdout is a live stream. */
export function pipelineR(stages: readonly Stage[], options?: RunOptions): LivePipeline & { stdout: Readable };
export function pipelineR<Value>(
  stages: readonly Stage[],
  callback: LiveCallback<LivePipeline & { stdout: Readable }, Value>,
): Promise<Value>;
export function pipelineR<Value>(
  stages: readonly Stage[],
  options: RunOptions | undefined,
  callback: LiveCallback<LivePipeline & { stdout: Readable }, Value>,
): Promise<Value>;
export function pipelineR(stages: readonly Stage[], ...rest: unknown[]): unknown {
  return callLive(rest, ['stdout', 'statuses', 'kill'], (options?: RunOptions) =>
    planPipeline(pipelineR, [0, 'output', 2], stages, options),
  );
}

/** Starts a pipeline whose first stdin is a live stream. */
export function pipelineW(stages: readonly Stage[], options?: RunOptions): LivePipeline & { stdin: Writable };
export function pipelineW<Value>(
  stages: readonly Stage[],
  callback: LiveCallback<LivePipeline & { stdin: Writable }, Value>,
): Promise<Value>;
export function pipelineW<Value>(
  stages: readonly Stage[],
  options: RunOptions | undefined,
  callback: LiveCallback<LivePipeline & { stdin: Writable }, Value>,
): Promise<Value>;
export function pipelineW(stages: readonly Stage[], ...rest: unknown[]): unknown {
  return callLive(rest, ['stdin', 'statuses', 'kill'], (options?: RunOptions) =>
    planPipeline(pipelineW, ['input', 1, 2], stages, options),
  );
}

/** Starts a pipeline with a live stream at each end. */
export function pipelineRW(
  stages: readonly Stage[],
  options?: RunOptions,
): LivePipeline & { stdin: Writable; stdout: Readable };
export function pipelineRW<Value>(
  stages: readonly Stage[],
  callback: LiveCallback<LivePipeline & { stdin: Writable; stdout: Readable }, Value>,
): Promise<Value>;
export function pipelineRW<Value>(
  stages: readonly Stage[],
  options: RunOptions | undefined,
  callback: LiveCallback<LivePipeline & { stdin: Writable; stdout: Readable }, Value>,
): Promise<Value>;
export function pipelineRW(stages: readonly Stage[], ...rest: unknown[]): unknown {
  return callLive(rest, ['stdin', 'stdout', 'statuses', 'kill'], (options?: RunOptions) =>
    planPipeline(pipelineRW, ['input', 'output', 2], stages, options),
  );
}

/** Starts a pipeline on our own streams, and does not wait for it. */
export function pipelineStart(stages: readonly Stage[], options?: RunOptions): LivePipeline;
export function pipelineStart<Value>(
  stages: readonly Stage[],
  callback: LiveCallback<LivePipeline, Value>,
): Promise<Value>;
export function pipelineStart<Value>(
  stages: readonly Stage[],
  options: RunOptions | undefined,
  callback: LiveCallback<LivePipeline, Value>,
): Promise<Value>;
export function pipelineStart(stages: readonly Stage[], ...rest: unknown[]): unknown {
  return callLive(rest, ['statuses', 'kill'], (options?: RunOptions) =>
    planPipeline(pipelineStart, [0, 1, 2], stages, options),
  );
}
