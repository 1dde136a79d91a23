import { planJob, planStage, type Entry } from './job.ts';
import type { RunOptions, Stage, StageOptions } from './options.ts';
import type { Job, JobStage } from './outcome.ts';
import { seenFrom, rewire, type Wiring } from './redirects.ts';

/** Plans a call of `(stages, options?)`. Unless it is told otherwise, the ends of the pipeline lead to `ends`. */
export function planPipeline(
  entry: Entry,
  ends: Wiring,
  stages: readonly Stage[],
  given: RunOptions | undefined,
  sync = false,
): Job {
  const options = given || {};
  return planJob(entry, planStages(ends, stages, options), options, sync);
}

/** Works out how to start each program of a pipeline, and where its streams lead. */
export function planStages(ends: Wiring, stages: readonly Stage[], options: RunOptions): JobStage[] {
  if (!Array.isArray(stages) || stages.length === 0) throw new TypeError('A pipeline needs at least one stage');
  if (options.stdin || options.stdout || options.stderr) ends = rewire(ends, options);
  return stages.map((stage: unknown, index) => {
    const words: unknown[] = Array.isArray(stage) ? [...stage] : [];
    const own = (isStageOptions(words[words.length - 1]) ? words.pop() : {}) as StageOptions;
    if (words.length === 0) throw new TypeError(`Stage ${index + 1} must be an array that starts with a program`);
    const isLast = index === stages.length - 1;
    const asked: RunOptions = { ...options, check: options.check === 'last' ? isLast : options.check };
    for (const [name, value] of Object.entries(own)) if (value != null) Object.assign(asked, { [name]: value });
    if (own.cwd) asked.cwd = seenFrom(options.cwd, own.cwd);
    let wiring: Wiring = [index > 0 ? `link${index - 1}` : ends[0], isLast ? ends[1] : `link${index}`, ends[2]];
    if (own.stdin || own.stdout || own.stderr) wiring = rewire(wiring, own, asked);
    return planStage(words.map(String), asked, wiring);
  });
}

// A URL, a Buffer or anything else that can describe itself is an argument.
function isStageOptions(value: unknown): boolean {
  const isPlain = Object(value) === value && !Object.getPrototypeOf(Object.getPrototypeOf(value) || Object.prototype);
  return isPlain && !Object.keys(value as object).includes('toString');
}
