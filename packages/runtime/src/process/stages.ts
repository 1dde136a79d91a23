import type { RunRequest, StageRequest } from './job.ts';
import type { RunOptions, Stage, StageOptions } from './options.ts';

/** Reads the arguments `(stages, options?)`. */
export function manyPrograms(
  stages: readonly Stage[],
  options: RunOptions | undefined,
): Pick<RunRequest, 'stages' | 'options'> {
  if (!Array.isArray(stages) || stages.length === 0) {
    throw new TypeError("A pipeline needs an array of at least one stage, such as [['ls', '-l'], ['sort']]");
  }
  return { stages: Array.from(stages, readStageRequest), options: options ?? {} };
}

function readStageRequest(stage: unknown, index: number): StageRequest {
  const items: unknown[] = Array.isArray(stage) ? Array.from(stage) : [];
  const last = items[items.length - 1];
  const request = isStageOptions(last) ? { words: items.slice(0, -1), options: last } : { words: items, options: {} };
  if (request.words.length > 0) return request;
  throw new TypeError(
    `Stage ${index + 1} of the pipeline must be an array that starts with a program, such as ['ls', '-l']`,
  );
}

// A URL, a Buffer or anything else that can describe itself is an argument.
function isStageOptions(value: unknown): value is StageOptions {
  if (typeof value !== 'object' || value === null || Object.keys(value).includes('toString')) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
